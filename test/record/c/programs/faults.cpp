// Each case is one line. Those named `bad_…` are undefined, but do so little harm that all can run in one process.
#include <cstdio>
#include <cstdlib>
#include <deque>
#include <list>
#include <map>
#include <string>
#include <string_view>
#include <vector>
using Ints = std::vector<int>;

struct Base { int id = 0; };
struct Wide : Base { long more = 0; };
struct Guard { int n = 0; ~Guard() { n = 1; } };
struct Box { Ints items; };
struct Holder { const int &value; };
int sink;

const int &same(const int &n) { return n; }
int size(const Ints &v) { return v.size(); }
void take(Ints mine, int *p) { *p = 1; }
Ints pass(Ints given) { return given; }
Ints make(int *&p) { Ints made{1, 2}; p = &made[1]; return made; }
std::string word() { return "a text that is too long to be short"; }
void renew(int *&p) { p = &sink; }

void bad_reference_after_growth() { Ints v{1}; int &r = v[0]; v.push_back(2); sink = r; }
void bad_reference_after_call() { Ints v{1}; int &r = v[0]; v.push_back(2); sink = size(v) + r; }
void bad_reference_to_deleted() { int *p = new int(1); int &r = *p; delete p; sink = r; }
void bad_reference_to_temporary() { const int &r = same(sink + 1); sink = r; }
void bad_reference_from_max() { const int &r = std::max(sink + 1, sink + 2); sink = r; }
void bad_reference_in_struct() { int *p = new int(1); Holder h{*p}; delete p; sink = h.value; }
void bad_capture() { int *p = new int(1); int &r = *p; auto f = [&r] { return r; }; delete p; sink = f(); }
void bad_iterator_after_growth() { Ints v{1}; auto it = v.begin(); v.push_back(2); sink = *it; }
void bad_growth_in_loop() { Ints v{1, 2}; for (int &n : v) { sink = n; if (v.size() == 2) v.push_back(3); } }
void bad_growth_under_copy() { Ints v{1, 2}; for (int n : v) if (v.size() == 2) v.push_back(3); }
void bad_erased_entry() { std::map<int, int> m{{1, 2}}; int &r = m[1]; m.erase(1); m[2] = 3; sink = r; }
void bad_erased_iterator() { std::map<int, int> m{{1, 2}}; auto it = m.begin(); m.erase(it); sink = it->second; }
void bad_popped_node() { std::list<int> l{1, 2}; int &r = l.front(); l.pop_front(); sink = r; }
void bad_map_end() { std::map<int, long> m; auto it = m.find(1); sink = it->second; }
void bad_moved_and_ended() { Ints v{1}; int *p = &v[0]; { Ints w = std::move(v); } sink = *p; }
void bad_view_of_temporary() { std::string_view s = word(); sink = s[20]; }
void bad_text_of_temporary() { const char *c = word().c_str(); puts(c); }
void bad_text_after_growth() { std::string s = word(); const char *c = s.c_str(); s += s; printf("%.3s", c); }
void bad_delete_for_array() { int *a = new int[2]; delete a; }
void bad_array_delete_for_one() { int *a = new int; delete[] a; }
void bad_free_for_new() { int *a = new int; free(a); }
void bad_delete_for_malloc() { int *a = (int *)malloc(4); delete a; }
void bad_delete_through_base() { Base *b = new Wide; delete b; }

void good_moved() { Ints v{1, 2}; int *p = &v[1]; auto e = v.end(); Ints w = std::move(v); p[-1] = e[-1]; }
void good_move_assigned() { Ints v{1}, w{2}; int &r = v[0]; w = std::move(v); r = 3; }
void good_swapped() { Ints v{1}, w{2, 3}; int *p = &v[0], *q = &w[1]; v.swap(w); *p = *q; }
void good_moved_into_call() { Ints v{1}; int *p = &v[0]; take(std::move(v), p); }
void good_moved_through_call() { Ints v{1}; int *p = &v[0]; Ints w = pass(std::move(v)); *p = 2; }
void good_returned() { int *p; Ints v = make(p); *p = 2; }
void good_moved_in_struct() { Box a{{1}}; int *p = &a.items[0]; Box b = std::move(a); *p = 2; }
void good_moved_to_heap() { Ints v{1}; int *p = &v[0]; Ints *h = new Ints(std::move(v)); *p = 2; delete h; }
void good_rows_move() { std::vector<Ints> g{{1}, {2}}; int *p = &g[1][0]; g.push_back({}); g.erase(g.begin()); *p = 3; }
void good_reserved() { Ints v; v.reserve(2); v.push_back(1); int &r = v[0]; v.push_back(2); r = 3; }
void good_map_grows() { std::map<int, int> m; int &r = m[2]; m[1] = m[3] = 0; auto n = std::move(m); r = 1; }
void good_erase_in_loop() { std::list<int> l{1, 2}; for (auto it = l.begin(); it != l.end();) it = *it ? l.erase(it) : it; }
void good_growth_and_break() { Ints v{1}; for (int i : {1, 2}) for (int n : v) { v.resize(9 * i); break; } }
void good_deque_grows() { std::deque<int> d{1}; int &r = d[0]; d.push_front(0); d.resize(200); r = 2; }
void good_extended() { const std::string &s = word(); const int &n = sink + 1; sink = s[0] + same(n) + n; }
void good_max_of_variables() { int a = 1, b = 2; const int &r = std::max(a, b); sink = r; }
void good_renewed() { int *p = new int; delete p; sink = (renew(p), *p); }
void good_deletes() { delete new Wide; delete[] new Guard[2]; delete[] new char[1]; Base *none = nullptr; delete none; }

// This one ends the run.
void bad_delete_for_objects() { Guard *g = new Guard[2]; delete g; }
