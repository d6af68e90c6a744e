import shop

shop.missing
