// A destructor that can throw counts only where an object is destroyed: [except.spec], [expr.unary.noexcept].
// flags: -std=c++20

struct Loud {
    ~Loud() noexcept(false);
};
struct Holder {
    Loud loud;
};
static_assert(__is_nothrow_assignable(Loud&, const Loud&) && __is_nothrow_assignable(Holder&, const Holder&));

extern Holder holder;
int size(const Loud&) noexcept;
int total;
static_assert(noexcept(holder = holder) && !noexcept(holder = Holder{}) && !noexcept(total = size(Loud{})));
