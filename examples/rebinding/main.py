mine = ["tea"]
yours = mine
mine += ["jam"]
mine = mine + ["egg"]
print(yours)
print(mine)
