class Point:
    def __init__(self, x):
        self.x = x

def change(p):
    p.x = 10

def replace(p):
    p = Point(20)

def swap(p, q):
    p, q = q, p

a, b = Point(1), Point(2)
change(a)
print("a.x is", a.x)
replace(a)
print("a.x is", a.x)
swap(a, b)
print("b.x is", b.x)
