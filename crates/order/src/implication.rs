//! Whether one formula subsumes another, [temp.constr.order]/1, without forming a normal form of either.

use rustc_hash::FxHashMap;

use crate::formula::{Formula, Formulas, Id, has};
use crate::sat::{self, Exhausted};

/// Decides implications between [`Formulas`].
pub(crate) struct Prover {
    pub(crate) formulas: Formulas,
    /// The conflicts that the SAT solver may still meet.
    effort: u64,
    /// The results for the constraints of folds.
    known: FxHashMap<(Id, Id), bool>,
}

/// A case in which one formula holds and another does not.
pub(crate) struct Refutation {
    /// Leaves of the first that are enough for it.
    pub(crate) holding: Vec<Id>,
    /// The leaves for whose lack the second fails then.
    pub(crate) missing: Vec<Id>,
}

impl Prover {
    pub(crate) fn new(formulas: Formulas, effort: u64) -> Prover {
        Prover { formulas, effort, known: FxHashMap::default() }
    }

    /// Why `p` does not subsume `q`; `None` if it does.
    pub(crate) fn refute(&mut self, p: Id, q: Id) -> Result<Option<Refutation>, Exhausted> {
        let given = self.formulas.reach(p, |_, _| true);
        let q = self.cover_folds(&given, q)?;
        let (formulas, wanted) = (&self.formulas, self.formulas.reach(q, |_, _| true));

        // What `p` requires outright may be enough for `q`, or `p` may need something that is enough for `q`.
        let required = formulas.reach(p, |_, formula| formula.is_conjunction());
        let enough = formulas.reach(q, |_, formula| formula.is_disjunction());
        if formulas.evaluate(&wanted, |id, _| has(&required, id).then_some(true))[&q] {
            return Ok(None);
        }
        let without_q =
            |id, formula: &Formula| if has(&enough, id) { Some(false) } else { formula.is_leaf().then_some(true) };
        if !formulas.evaluate(&given, without_q)[&p] {
            return Ok(None);
        }
        // Every leaf of `p` together may be too little. For a conjunction of leaves that is all there is left.
        let leaves: Vec<Id> = given.iter().copied().filter(|id| formulas[*id].is_leaf()).collect();
        let model = if !self.values(&wanted, &leaves)[&q] {
            Some(leaves)
        } else {
            sat::model(formulas, &given, &wanted, &mut self.effort)?
        };
        Ok(model.map(|model| self.refutation(&given, &wanted, &model)))
    }

    /// Whether the fold `given` subsumes the fold `wanted`, [temp.constr.order]/1.3 and [temp.constr.fold]/5.
    pub(crate) fn fold_subsumes(&mut self, given: Id, wanted: Id) -> Result<bool, Exhausted> {
        let (Formula::Fold(op, packs, p), Formula::Fold(other_op, other_packs, q)) =
            (&self.formulas[given], &self.formulas[wanted])
        else {
            return Ok(false);
        };
        if given == wanted || op != other_op || !packs.iter().any(|pack| other_packs.contains(pack)) {
            return Ok(given == wanted);
        }
        let pair = (*p, *q);
        if let Some(known) = self.known.get(&pair) {
            return Ok(*known);
        }
        let result = self.refute(pair.0, pair.1)?.is_none();
        self.known.insert(pair, result);
        Ok(result)
    }

    /// `q` with each fold replaced by the disjunction of those among `given` that subsume it.
    fn cover_folds(&mut self, given: &[Id], q: Id) -> Result<Id, Exhausted> {
        let folds: Vec<Id> =
            given.iter().copied().filter(|id| matches!(self.formulas[*id], Formula::Fold(..))).collect();
        let mut replaced: FxHashMap<Id, Id> = FxHashMap::default();
        for id in self.formulas.reach(q, |_, _| true) {
            let rewrite = |operands: &[Id]| operands.iter().map(|id| *replaced.get(id).unwrap_or(id)).collect();
            let formula = match &self.formulas[id] {
                Formula::Fold(..) => {
                    let mut covering = Vec::new();
                    for &fold in &folds {
                        covering.extend(self.fold_subsumes(fold, id)?.then_some(fold));
                    }
                    // Left as it is, the fold keeps the nodes around it shared with `p`.
                    if covering == [id] {
                        continue;
                    }
                    Formula::Covered(id, covering)
                }
                formula if !formula.operands().iter().any(|operand| replaced.contains_key(operand)) => continue,
                Formula::And(operands) => Formula::And(rewrite(operands)),
                formula => Formula::Or(rewrite(formula.operands())),
            };
            replaced.insert(id, self.formulas.add(formula));
        }
        Ok(replaced.get(&q).copied().unwrap_or(q))
    }

    /// The values of `parts` where exactly the leaves `holding` hold.
    fn values(&self, parts: &[Id], holding: &[Id]) -> FxHashMap<Id, bool> {
        self.formulas.evaluate(parts, |id, formula| formula.is_leaf().then(|| has(holding, id)))
    }

    /// Cuts a model down to what the last of `given` needs. With less, the last of `wanted` still fails.
    fn refutation(&self, given: &[Id], wanted: &[Id], model: &[Id]) -> Refutation {
        let formulas = &self.formulas;
        let values = self.values(given, model);
        let mut holding = formulas.select(given[given.len() - 1], |_, formula| {
            let operands = formula.operands();
            let first = || operands.iter().find(|operand| values[operand]).map(std::slice::from_ref);
            if formula.is_conjunction() { operands } else { first().unwrap_or_default() }
        });
        holding.retain(|id| formulas[*id].is_leaf());

        let values = self.values(wanted, &holding);
        let open = |id, formula: &Formula| !values[&id] && !matches!(formula, Formula::Covered(..));
        let lacking = |id: Id| match formulas[id] {
            _ if values[&id] => None,
            Formula::Covered(fold, _) => Some(fold),
            ref formula => formula.is_leaf().then_some(id),
        };
        let missing = formulas.reach(wanted[wanted.len() - 1], open).into_iter().filter_map(lacking).collect();
        Refutation { holding, missing }
    }
}

#[cfg(test)]
mod tests;
