import concurrent.futures, threading
lock, totals = threading.Lock(), {}
def work(name):
    mine = []
    for n in range(300):
        mine.append(n)
        with lock:
            totals[name] = totals.get(name, 0) + len([x for x in mine[-2:]])
    return len(mine)
threads = [threading.Thread(target=work, args=(name,)) for name in "abc"]
for thread in threads: thread.start()
with concurrent.futures.ThreadPoolExecutor(2) as pool: print(list(pool.map(work, "de")))
for thread in threads: thread.join()
print(sorted(totals.items()))
