city = "Oslo"

def outer():
    street = "Storgata"
    def inner():
        room = 4
        print(room, street, city)
    inner()

outer()
