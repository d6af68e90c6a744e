import gc, weakref

class Person:
    pass

ann, bo = Person(), Person()
ann.friend, bo.friend = bo, ann
watch = weakref.ref(ann)
del ann, bo
print(watch() is None)
gc.collect()
print(watch() is None)
