//! The answers to questions as JSON.

use conceptum::{Binding, Constraint, Declaration, Explanation, FormNode, NormalForm, ProofStep, Span, Subsumption};
use serde_json::{Value, json};

use crate::output::json::with_place;

pub fn explanation(step: &Explanation) -> Value {
    let head = json!({
        "kind": step.kind.name(),
        "outcome": step.outcome.name(),
        "text": step.text,
        "remark": step.remark,
        "mapping": mapping(&step.mapping),
        "cut": step.is_cut,
    });
    let mut object = placed(head, &step.span);
    object["parts"] = step.parts.iter().map(explanation).collect();
    object
}

pub fn normal_form(form: &NormalForm) -> Value {
    let node = |node: &FormNode| {
        let mut object = constraint(&node.constraint);
        object["operands"] = node.operands.clone().into();
        object
    };
    let nodes: Value = form.nodes.iter().map(node).collect();
    json!({"declaration": declaration(&form.declaration), "root": form.nodes.len().checked_sub(1), "nodes": nodes})
}

pub fn subsumption(answer: &Subsumption) -> Value {
    let all = |constraints: &[Constraint]| constraints.iter().map(constraint).collect::<Value>();
    let step =
        |it: &ProofStep| json!({"goal": constraint(&it.goal), "ground": it.ground.name(), "from": all(&it.from)});
    json!({
        "p": declaration(&answer.p),
        "q": declaration(&answer.q),
        "subsumes": answer.holds,
        "proof": answer.proof.iter().map(step).collect::<Value>(),
        "holding": all(&answer.holding),
        "missing": all(&answer.missing),
        "lookalikes": answer.lookalikes.iter().map(|(a, b)| json!([constraint(a), constraint(b)])).collect::<Value>(),
    })
}

fn constraint(it: &Constraint) -> Value {
    placed(
        json!({"kind": it.kind.name(), "text": it.text, "mapping": mapping(&it.mapping), "origin": it.origin}),
        &it.span,
    )
}

fn declaration(declaration: &Declaration) -> Value {
    placed(json!({"name": declaration.name}), &declaration.span)
}

fn mapping(mapping: &[Binding]) -> Value {
    mapping.iter().map(|binding| json!({"parameter": binding.parameter, "argument": binding.argument})).collect()
}

fn placed(object: Value, span: &Option<Span>) -> Value {
    span.iter().fold(object, with_place)
}
