// A string literal converts to `char*` only where nothing else fits, and the address of an overload set can be called.
// flags: -std=c++20

int legacy(char*);
struct Option { char* name; };
char* names[] = {"a", "b"};
Option option = {"verbose"};
int run() {
    char* text = "on";
    text = "off";
    return legacy("go");
}
const char fixed[] = "no literal";
int rejected = legacy(fixed); // error: no-viable-overload

template <class F> concept takes_literal = requires(F f) { f("text"); };
static_assert(takes_literal<int (*)(const char*)> && !takes_literal<int (*)(char*)>);
constexpr int pick(char*) { return 1; }
constexpr int pick(bool) { return 2; }
static_assert(pick("a") == 2);

constexpr int twice(int) { return 1; }
constexpr int twice(double) { return 2; }
struct Table {
    static constexpr int find(int) { return 1; }
    template <class T> static constexpr int find(T*) { return 2; }
    int find(char);
};
static_assert((&twice)(0.5) == 2 && (&Table::find)(1) == 1 && (&Table::find)("key") == 2);
template <class T, class Key> concept findable = requires(Key key) { (&T::find)(key); };
static_assert(findable<Table, int> && !findable<Table, char> && !findable<Table, Table>);
