class Dog:
    legs = 4
    tricks = []

rex = Dog()
fido = Dog()
rex.legs = 3
rex.tricks.append("sit")
print(fido.legs, fido.tricks)
