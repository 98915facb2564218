//! Pairs of overloads with random constraints. Truth tables say which subsumes which, so no compiler is needed.

use super::{Answers, Random};

/// `A0<T>` and `A0<T*>` are different atoms, so half as many concepts give this many.
const ATOMS: usize = 10;

#[derive(Clone)]
struct Formula {
    text: String,
    /// Its value for each assignment of the atoms.
    table: Vec<bool>,
}

/// The declarations, and the questions with their answers.
pub fn generate(random: &mut Random, count: usize) -> (Vec<String>, Answers) {
    let concept = |index| format!("template <class T> concept A{index} = sizeof(T) != 0;");
    let mut head: Vec<String> = (0..ATOMS / 2).map(concept).collect();
    let atom = |index: usize| Formula {
        text: format!("A{}<{}>", index / 2, ["T", "T*"][index % 2]),
        table: (0..1 << ATOMS).map(|row| row >> index & 1 == 1).collect(),
    };
    let mut known: Vec<Formula> = (0..ATOMS).map(atom).collect();
    for index in 0..8 {
        let Formula { text, table } = formula(random, &known, 2);
        head.push(format!("template <class T> concept N{index} = {text};"));
        known.push(Formula { text: format!("N{index}<T>"), table });
    }
    let mut answers = Answers::new();
    for index in 0..count / 3 {
        let depths = (random.below(3), 1 + random.below(2));
        let p = formula(random, &known, depths.0);
        let q = match random.chance(60) {
            true => combine(&formula(random, &known, 1), &p, random),
            false => formula(random, &known, depths.1),
        };
        if p.text == q.text {
            continue;
        }
        head.extend([
            format!("template <class T> requires {} constexpr int f{index}(T) {{ return 1; }}", p.text),
            format!("template <class T> requires {} constexpr int f{index}(T) {{ return 2; }}", q.text),
            format!("template <class T, int N> concept picks{index} = f{index}(T()) == N;"),
            format!("template <class T> concept resolves{index} = requires {{ f{index}(T()); }};"),
        ]);
        let (forward, backward) = (p.implies(&q), q.implies(&p));
        answers.extend([
            (format!("resolves{index}<int>"), forward != backward),
            (format!("picks{index}<int, 1>"), forward && !backward),
            (format!("picks{index}<int, 2>"), backward && !forward),
        ]);
    }
    (head, answers)
}

fn formula(random: &mut Random, known: &[Formula], depth: usize) -> Formula {
    if depth == 0 {
        return random.pick(known);
    }
    let other_depth = random.below(depth);
    combine(&formula(random, known, depth - 1), &formula(random, known, other_depth), random)
}

fn combine(left: &Formula, right: &Formula, random: &mut Random) -> Formula {
    let is_and = random.chance(50);
    Formula {
        text: format!("({} {} {})", left.text, if is_and { "&&" } else { "||" }, right.text),
        table: left.table.iter().zip(&right.table).map(|(a, b)| if is_and { a & b } else { a | b }).collect(),
    }
}

impl Formula {
    fn implies(&self, other: &Formula) -> bool {
        self.table.iter().zip(&other.table).all(|(this, other)| !this | other)
    }
}
