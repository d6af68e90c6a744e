import shop.prices

if __name__ == "__main__":
    print(__name__, shop.prices.tea)
