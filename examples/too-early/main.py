stock = 5

def sell():
    print(stock)
    stock = 4

sell()
