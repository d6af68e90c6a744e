class Note:
    def __del__(self):
        print("freed")

first = Note()
second = first
del first
print("one name left")
second = None
print("no name left")
