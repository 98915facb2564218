// The last rules that tell overloads apart: [over.ics.rank], [over.ics.ref], [temp.deduct.partial].
// flags: -std=c++20

template <int N> struct Pick { static constexpr int value = N; };
extern int number;
extern const int constant;
extern int pair[2];
void function(int);

// A null pointer conversion is one step, whatever the qualifiers of its target.
Pick<1> point(int*);
Pick<2> point(const int*);
template <class T> concept points = requires(T value) { point(value); };
static_assert(points<int*> && !points<decltype(nullptr)>);

// A reference to an array of unknown bound binds by the identity, and a known bound is better still.
Pick<1> view(int (&)[]);
template <class T> Pick<2> view(T);
static_assert(decltype(view(pair))::value == 1);
Pick<1> bounded(int (&)[]);
Pick<2> bounded(int (&)[2]);
static_assert(decltype(bounded(pair))::value == 2);

// A function type takes no qualifier.
template <class T> Pick<1> store(const T*);
Pick<2> store(...);
static_assert(decltype(store(&function))::value == 2 && decltype(store(&number))::value == 1);

// A single parameter beats a pack, whatever references the two have.
template <class T> Pick<1> take(T&);
template <class... T> Pick<2> take(const T&...);
static_assert(decltype(take(constant))::value == 1);

// Qualifiers count only between types that deduce from each other, given the earlier parameters.
template <class T> Pick<1> match(T&, T&);
template <class T, class U> Pick<2> match(T&&, const U&);
static_assert(decltype(match(constant, constant))::value == 1);
template <class T, class U> Pick<1> clash(U, const T&);
template <class T, class U> Pick<2> clash(U*, T&);
template <class T> concept clashes = !requires(T value) { clash(&number, value); };
static_assert(clashes<const int>);
