// The type of a constant template argument deduces the parameters in the type of its parameter.
// flags: -std=c++20

template <class A, class B> constexpr bool same = false;
template <class A> constexpr bool same<A, A> = true;

struct Job { Job* next; int weight; };
template <auto Link> struct Queue;
template <class Node, Node* Node::* Link> struct Queue<Link> { using node = Node; };
static_assert(same<Queue<&Job::next>::node, Job>);
template <auto Link> concept Links = requires { typename Queue<Link>::node; };
static_assert(!Links<&Job::weight> && !Links<1>);

long measure(char, bool);
template <auto> struct Callee;
template <class Result, class... Params, Result (*Function)(Params...)> struct Callee<Function> {
  using result = Result;
  static constexpr int arity = sizeof...(Params);
};
static_assert(same<Callee<measure>::result, long> && Callee<measure>::arity == 2);

template <int...> struct Numbers;
template <auto Tag> constexpr int total = -1;
template <int... Each, Numbers<Each...>* Tag> constexpr int total<Tag> = (Each + ...);
static_assert(total<static_cast<Numbers<3, 4>*>(nullptr)> == 7);

template <auto...> struct Values {};
template <class... Types, Types... Each> constexpr auto bytes(Values<Each...>) { return (sizeof(Types) + ...); }
static_assert(bytes(Values<'a', 1L>{}) == 9);

// The type of an empty pack of constants is still substituted into.
template <bool> struct When {};
template <> struct When<true> { using type = int; };
template <class T, typename When<sizeof(T) == 1>::type...> char pick(T);
template <class T, typename When<sizeof(T) != 1>::type...> long pick(T);
static_assert(same<decltype(pick('a')), char> && same<decltype(pick(1)), long>);

// The default of a constant parameter is an expression, even if it reads like a function type.
template <class T> struct Tiny { constexpr operator bool() const { return sizeof(T) == 1; } };
template <class T, bool IsTiny = Tiny<T>()> constexpr bool tiny = IsTiny;
static_assert(tiny<char> && !tiny<int>);
