colour = "red"

def show():
    print(colour)

def paint():
    colour = "blue"
    show()

paint()
print(colour)
