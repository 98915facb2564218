//! Random iterators, ranges and view pipelines, and questions about them from `<iterator>` and `<ranges>`.

use super::Random;

const ITERATORS: usize = 12;
const HEADERS: &str = "array deque forward_list functional iterator list map memory ranges set span string string_view
    unordered_map vector";
const PROLOGUE: &str = "namespace rg = std::ranges;
namespace vw = std::views;
struct Keep { bool operator()(const auto&) const; };
struct Same { template <class T> T& operator()(T& x) const; };
inline constexpr auto to_long = [](const auto&) { return 1L; };";
const SOURCES: &str = "std::vector<int> std::vector<bool> std::vector<std::string> std::list<double> std::deque<int>
    std::forward_list<int> std::set<int> std::map<int,std::string> std::unordered_map<int,int> std::array<int,3>
    std::string std::string_view std::span<int> std::vector<std::unique_ptr<int>> std::vector<std::vector<int>>
    rg::iota_view<int,int> rg::iota_view<long> rg::single_view<int> rg::empty_view<char>";
const ADAPTORS: &str = "all reverse common join keys values take(2) drop(1) filter(Keep{}) transform(Same{})
    transform(to_long) take_while(Keep{}) drop_while(Keep{})";
const OF_RANGE: &str = "range view viewable_range sized_range common_range borrowed_range input_range forward_range
    bidirectional_range random_access_range contiguous_range";
const OF_ITERATOR: &str = "input_iterator forward_iterator bidirectional_iterator random_access_iterator
    contiguous_iterator weakly_incrementable indirectly_readable sortable permutable indirectly_swappable";

/// The declarations and the questions.
pub fn generate(random: &mut Random, count: usize) -> (Vec<String>, Vec<String>) {
    let mut head: Vec<String> = HEADERS.split_whitespace().map(|header| format!("#include <{header}>")).collect();
    head.extend(PROLOGUE.lines().map(str::to_owned));
    let mut sources: Vec<String> = SOURCES.split_whitespace().map(str::to_owned).collect();
    for index in 0..ITERATORS {
        head.extend([iterator(random, &format!("It{index}")), range(random, index)]);
        sources.push(format!("R{index}"));
    }
    let (views, mut questions) = ((count / 15).max(20), Vec::new());
    for index in 0..views {
        let source = random.pick(&sources);
        head.push(view(random, index, &source));
        questions.push(format!("pipes{index}<{source}>"));
    }
    let wrapper = |name| format!("template <class R> concept has_{name} = std::{name}<rg::iterator_t<R>>;");
    head.extend(OF_ITERATOR.split_whitespace().map(wrapper));
    for _ in 0..count {
        let ty = if random.chance(70) { format!("V{}", random.below(views)) } else { random.pick(&sources) };
        questions.push(match random.below(100) {
            0..55 => format!("rg::{}<{ty}{}>", random.word(OF_RANGE), random.pick(&["", "", "&", " const", " const&"])),
            55..80 => format!("has_{}<{ty}>", random.word(OF_ITERATOR)),
            80..90 => format!("rg::output_range<{ty}, {}>", random.pick(&["int", "std::string", "const char&"])),
            _ => format!("std::{}<It{}>", random.word(OF_ITERATOR), random.below(ITERATORS)),
        });
    }
    (head, questions)
}

fn iterator(random: &mut Random, name: &str) -> String {
    // What an input, forward, bidirectional and random access iterator each add.
    const LEVELS: [&str; 4] = [
        "using value_type = int; using difference_type = std::ptrdiff_t; $ref operator*() const; $it& operator++();
         $post operator++(int);",
        "bool operator==(const $it&) const;",
        "$it& operator--(); $it operator--(int);",
        "$it& operator+=(long); $it& operator-=(long); $it operator+(long) const; friend $it operator+(long, const $it&);
         $it operator-(long) const; long operator-(const $it&) const; $ref operator[](long) const;
         std::strong_ordering operator<=>(const $it&) const;",
    ];
    let level = random.below(LEVELS.len());
    let declarations = LEVELS[..=level].iter().flat_map(|level| level.split_inclusive(';'));
    let mut members: Vec<String> = declarations.map(|member| member.trim().to_owned()).collect();
    // These are the mistakes that people make.
    if random.chance(30) {
        let index = random.below(members.len());
        members[index] = if random.chance(50) { members[index].replace(") const;", ");") } else { String::new() };
    }
    if random.chance(30) {
        let tag = random.word("input forward bidirectional random_access contiguous");
        members.push(format!("using iterator_concept = std::{tag}_iterator_tag; int* operator->() const;"));
    }
    if random.chance(50) {
        members.push("bool operator==(std::default_sentinel_t) const;".into());
    }
    let body = members.join(" ").replace("$post", if level == 0 { "void" } else { name }).replace("$it", name);
    format!("struct {name} {{ {} }};", body.replace("$ref", random.pick(&["int&", "int&", "const int&", "int"])))
}

fn range(random: &mut Random, index: usize) -> String {
    let (iterator, interface) = (format!("It{index}"), format!(" : rg::view_interface<R{index}>"));
    let base = random.pick(&["", "", " : rg::view_base", &interface]);
    let end = random.pick(&[&iterator, &iterator, "std::default_sentinel_t"]);
    let (cv, size) = (random.pick(&[" const", " const", ""]), random.pick(&["", "", "unsigned size() const; "]));
    format!("struct R{index}{base} {{ {iterator} begin(){cv}; {end} end(){cv}; {size}}};")
}

/// Declares `V{index}`: a pipeline on `source` if that is valid, and else `source` itself.
fn view(random: &mut Random, index: usize, source: &str) -> String {
    let mut pipeline = format!("std::declval<T{}>()", random.pick(&["&", "&", ""]));
    for _ in 0..random.pick(&[1, 1, 2, 2, 3]) {
        pipeline += &format!(" | vw::{}", random.word(ADAPTORS));
    }
    format!(
        "template <class T> concept pipes{index} = requires {{ {pipeline}; }}; \
         template <class T> struct Piped{index} {{ using type = T; }}; \
         template <pipes{index} T> struct Piped{index}<T> {{ using type = decltype({pipeline}); }}; \
         using V{index} = Piped{index}<{source}>::type;"
    )
}
