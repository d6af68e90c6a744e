print(__name__)
tea = 3

if __name__ == "__main__":
    print("run directly")
