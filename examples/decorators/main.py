def counted(function):
    calls = 0
    def wrapper():
        nonlocal calls
        calls += 1
        print(calls, function())
    return wrapper

@counted
def greet():
    return "hello"

greet()
greet()
