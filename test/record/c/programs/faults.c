// Each case is one line. Those named `bad_…` are undefined, but do so little harm that all can run in one process.
#include <alloca.h>
#include <stddef.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define SIZE 6
#define COPY(to, from) strcpy(to, from)
typedef struct cell { int key; struct cell *rest; } Cell;
struct base { int kind; };
typedef struct { struct base b; int r; int s; } Circle;
struct old { int length; char text[1]; };
struct named { char name[4]; int age; };
char shelf[4], spare[60];
int sink;

int *escape(void) { int local[2] = {1, 2}, *p = local; return p; }
int first(const int *p) { return p[0]; }
int *end_of(int *p, size_t bytes) { return (int *)((char *)p + bytes); }
struct base *shape(size_t size) { return calloc(1, size); }
int ascending(const void *a, const void *b) { return *(const int *)a - *(const int *)b; }

void bad_small_struct(void) { Cell *c = malloc(sizeof(c)); c->key = 1; c->rest = NULL; free(c); }
void bad_small_copy(void) { Cell one = {1}, *c = malloc(sizeof(c)); *c = one; free(c); }
void bad_small_scalar(void) { double *d = malloc(sizeof(int)); *d = 1; free(d); }
void bad_count_for_bytes(void) { int *a = malloc(3); a[1] = 1; free(a); }
void bad_second_struct(void) { Cell *c = malloc(sizeof *c); c[1].key = 1; free(c); }
void bad_as_bytes(void) { int *a = malloc(8); char *b = (char *)a; b[8] = 1; free(a); }
void bad_past_variable(void) { int one = 1, *p = &one; sink = p[1]; }
void bad_strcpy(void) { const char *w = "pear"; char *c = malloc(strlen(w)); strcpy(c, w); free(c); }
void bad_strcpy_literal(void) { char *c = malloc(2); strcpy(c, "pear"); free(c); }
void bad_in_macro(void) { COPY(shelf, "plum"); }
void bad_strcat(void) { char *c = malloc(SIZE); strcpy(c, "abc"); strcat(c, "def"); free(c); }
void bad_strncpy(void) { char *c = malloc(4); strncpy(c, "a", SIZE); free(c); }
void bad_strncat(void) { char *c = calloc(4, 1); strncat(c, "abcdef", 4); free(c); }
void bad_memcpy(void) { int from[3] = {0}, *to = malloc(8); memcpy(to, from, sizeof from); free(to); }
void bad_memcpy_read(void) { int from[2] = {0}, to[4]; memcpy(to, from, sizeof to); }
void bad_memset(void) { int *a = malloc(SIZE); memset(a, 0, SIZE * 2); free(a); }
void bad_sprintf(void) { char *c = malloc(3); sprintf(c, "%d", 100); free(c); }
void bad_snprintf(void) { char *c = malloc(3); snprintf(c, 9, "%d", 1000); free(c); }
void bad_sscanf(void) { char *c = malloc(3); sscanf("7 word", "%d %s", &sink, c); free(c); }
void bad_fgets(void) { char *c = malloc(3); fgets(c, 20, stdin); free(c); }
void bad_print_freed(void) { char *c = strdup("gone"); free(c); printf("%d %.2s|", first(&sink), c); }
void bad_puts_freed(void) { char *c = strdup("gone"); free(c); puts(c); }
void bad_length_freed(void) { char *c = strdup("gone"); free(c); sink = strlen(c); }
void bad_unterminated(void) { char c[2] = {'a', 'b'}; sink = strlen(c); }
void bad_after_realloc(void) { int *a = malloc(4), *w = malloc(4), *b = realloc(a, 4000); sink = *a; free(b); free(w); }
void bad_cast_freed(void) { void *v = malloc(sizeof(Circle)); free(v); sink = ((Circle *)v)->r; }
void bad_cast_too_large(void) { Circle *c = (Circle *)shape(sizeof(struct base)); c->r = 1; free(c); }
void bad_after_and(void) { Cell *c = calloc(1, sizeof *c); free(c); if (c != NULL && c->key == 1) sink++; }
void bad_after_test(void) { int *a = calloc(2, 4), i = 0; while (i <= 2 && a[i] == 0) i++; free(a); }
void bad_in_choice(void) { int *a = calloc(2, 4), j = -1; sink = !a || j >= 2 ? 0 : a[j]; free(a); }
void bad_after_return(void) { int *p = escape(); sink = *p; }
void bad_after_block(void) { int *p; { int inner = 1; p = &inner; } sink = *p; }

void good_exact(void) { char *c = malloc(5); strcpy(c, "pear"); strncpy(c, "plums", 5); printf("%.5s", c); free(c); }
void good_short_results(void) { char c[4]; snprintf(c, sizeof c, "%d", 123456); sscanf("abcdef", "%3s", c); puts(c); }
void good_nothing_copied(void) { char c[2]; memcpy(c + 2, "", 0); memset(c, 0, sizeof c); strncat(c, "abc", 1); }
void good_across_fields(void) { struct named a = {"ann", 1}, b; memcpy(b.name, a.name, sizeof a); sink = b.age; }
void good_first_field(void) { struct base *b = malloc(sizeof *b); Circle *c = (Circle *)b; c->b.kind = 1; free(b); }
void good_downcast(void) { struct base *b = shape(sizeof(Circle)); ((Circle *)b)->s = 5; b->kind = 1; free(b); }
void good_old_tail(void) { struct old *o = malloc(sizeof *o + 8); strcpy(o->text, "abcdefg"); o->text[7] = 0; free(o); }
void good_header(void) { Cell *h = malloc(sizeof *h + 4); char *t = (char *)(h + 1); t[3] = 0; strcpy(t, "abc"); free(h); }
void good_rows(void) { int grid[2][2] = {{0}}, *p = &grid[0][0]; p[3] = 1; }
void good_end(void) { int a[2] = {1, 2}, b[2] = {3, 4}, *e = end_of(a, 8), *f = end_of(b, 8); sink = e[-1] + *--f; }
void good_container_of(void) { Circle c = {{1}, 2, 3}; int *r = &c.r; sink = ((Circle *)((char *)r - offsetof(Circle, r)))->s; }
void good_literal(void) { int *p = (int[]){1, 2}; sink = p[1] + first(p); }
void good_alloca(void) { int *p = alloca(400); p[0] = 1; sink = first(p); }
void good_aligned(void) { free(malloc(64)); void *v; posix_memalign(&v, 16, 64); int *p = v; p[15] = 1; free(v); }
void good_callback(void) { int a[3] = {3, 1, 2}; qsort(a, 3, sizeof *a, ascending); }
void good_address_only(void) { char *c = malloc(1); free(c); c = NULL; snprintf(spare, 60, "%p", (void *)c); }
void good_library_text(void) { char *path = realpath("/usr/bin", NULL), *rest = path + 1; sink = rest[3]; free(path); }
void good_shrunk(void) { int *a = malloc(40); a = realloc(a, 8); a[1] = 1; a = realloc(a, 16); a[3] = 1; free(a); }
void good_guarded(void) { int a[2] = {0}, i = 2, j = -1; sink = (i < 2 && a[i]) || j < 0 || a[j] || (j >= 0 ? a[j] : 0); }
void good_unsigned_guard(void) { int a[2] = {0}, j = -1; unsigned n = 2; sink = (j < n && a[j]) + (n > -1 && a[n]); }
void good_like_filling(void) { unsigned char a[2] = {0xFE, 1}, b[2]; int k; memcpy(b, a, 2); memset(&k, 0xFE, 4); sink = b[0] + k; }
void good_filling_between(void) { char t[4]; strcpy(t, "a\xFEz"); sink = t[1]; }
void good_union(void) { union { int n; char c[4]; } u; u.n = 0x61; sink = strlen(u.c); }
