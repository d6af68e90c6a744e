#include <iostream>

struct Point { int x; };

void change(Point& p) {
    p.x = 10;
}

void replace(Point& p) {
    p = Point{20};
}

void swap(Point& p, Point& q) {
    Point old = p;
    p = q;
    q = old;
}

int main() {
    Point a{1}, b{2};
    change(a);
    std::cout << "a.x is " << a.x << "\n";
    replace(a);
    std::cout << "a.x is " << a.x << "\n";
    swap(a, b);
    std::cout << "b.x is " << b.x << "\n";
    return 0;
}
