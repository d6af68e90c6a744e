a = "old"

def outer():
    b = c = "old"
    def inner():
        global a
        nonlocal b
        a = "new a"
        b = "new b"
        c = "new c"
    inner()
    print(a, b, c, sep=", ")

outer()
