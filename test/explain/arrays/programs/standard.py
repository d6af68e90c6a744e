import array
import configparser
import queue

data = bytearray(6)
view = memoryview(data)
tail = view[2:6]
words = tail.cast("H")
ends = view[::5]
tail[0] = 65
data[5] = 1
memoryview(data)[1:][0] = 7
for each in (words, tail, ends, view):
    each.release()
data.append(1)

numbers = array.array("i", [1, 2, 3])
with memoryview(numbers) as window:
    window[1] = 9
numbers.append(4)
copy = numbers[:2]
fixed = memoryview(b"abc")
rest = fixed[1:]

jobs = queue.Queue()
same = jobs
app = {"jobs": jobs}
same.put(1)
app["jobs"].get()
settings = configparser.ConfigParser()
settings["main"] = {}
