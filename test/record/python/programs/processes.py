import atexit, multiprocessing, subprocess, sys
def square(n): return n * n
if __name__ == "__main__":
    atexit.register(lambda: print("at exit"))
    with multiprocessing.Pool(2) as pool: print(pool.map(square, range(4)), flush=True)
    subprocess.run([sys.executable, "-c", "print('child')"])
    print(open(__file__).fileno() < 10)
    sys.exit("giving up")
