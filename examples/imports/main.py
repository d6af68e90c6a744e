import counter
from counter import count as mine
from counter import *

bump()
print(counter.count, mine, count)
