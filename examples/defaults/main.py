def pack(item, bag=[]):
    bag.append(item)
    return bag

print(pack("hat"))
print(pack("map"))
