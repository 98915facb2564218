// A static block variable is one object in each specialization of its function, and its address is a constant.
// flags: -std=c++23

template <class T> constexpr const void* identity() {
    static constexpr char tag = 0;
    return &tag;
}
static_assert(identity<int>() == identity<int>());
static_assert(identity<int>() != identity<long>());

template <auto* P> struct At {};
template <auto& R> concept readable = requires { typename At<R == 0 ? &R : &R>; };
template <class A, class B> concept same = __is_same(A, B);

struct Anchored { const Anchored* self = this; };

int count() {
    static int calls = 0, failures = 0;
    static constexpr int one = 1, also_one = 1;
    static constexpr int table[] = {4, 5, 6};
    constexpr int* counter = &calls;
    static_assert(counter == &calls && counter != &failures);
    static_assert(same<At<&calls>, At<counter>> && !same<At<&calls>, At<&failures>>);
    static_assert(!same<At<&one>, At<&also_one>>);
    static_assert(readable<one> && !readable<calls>);
    static_assert(sizeof table == 3 * sizeof(int) && *(table + 2) == 6);
    constexpr auto inner = [] { return &calls; };
    static_assert(inner() == counter);
    struct Local {
        static constexpr const int* second() { return &table[1]; }
    };
    static_assert(Local::second() == table + 1 && *Local::second() == 5);
    static constexpr Anchored anchored;
    static_assert(anchored.self == &anchored);
    static union { int whole; char part; };
    constexpr int* variant = &whole;
    return ++*counter + *variant;
}
