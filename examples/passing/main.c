#include <stdio.h>

typedef struct { int x; } Point;

void change(Point *p) {
    p->x = 10;
}

void replace(Point *p) {
    Point other = {20};
    p = &other;
}

void swap(Point *p, Point *q) {
    Point *old = p;
    p = q;
    q = old;
}

int main(void) {
    Point a = {1}, b = {2};
    change(&a);
    printf("a.x is %d\n", a.x);
    replace(&a);
    printf("a.x is %d\n", a.x);
    swap(&a, &b);
    printf("b.x is %d\n", b.x);
    return 0;
}
