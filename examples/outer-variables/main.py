a = "old"

def outer():
    b = c = "old"
    def inner():
        global a
        nonlocal b
        a = "new"
        b = "new"
        c = "new"
    inner()
    print(a, b, c)

outer()
