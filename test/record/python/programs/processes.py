import atexit, multiprocessing, os, subprocess, sys
def square(n): return n * n
if __name__ == "__main__":
    atexit.register(lambda: print("at exit"))
    with multiprocessing.Pool(2) as pool: print(pool.map(square, range(4)), flush=True)
    subprocess.run([sys.executable, "-c", "print('child')"])
    print(open(__file__).fileno() < 10)
    sys.stdout.flush()
    if os.fork() == 0: sys.exit(3)
    print(os.wait()[1] >> 8)
    sys.exit("giving up")
