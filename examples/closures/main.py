def make_reader():
    message = "first"
    def read():
        return message
    message = "last"
    return read

read = make_reader()
print(read())
