//! The order of constrained declarations, [temp.constr.order]/4 and /5.

use std::cmp::Ordering;

use conceptum_ir::{Arg, Args, Asker, Db, Entity, Failure, Host, Question, Reentry, Stage};
use conceptum_normalize::{NormalForm, normal_form, read};

use crate::{outline, subsumption};

/// Whether `first` is at least as constrained as `second`. Corresponding template parameters of the two must have
/// the same arguments, usually the parameters themselves.
pub fn at_least_as_constrained(asker: &mut Asker<'_>, first: Entity, second: Entity) -> Result<bool, Failure> {
    let db = asker.db();
    if db.constraint(second.decl(db)).is_none() {
        return Ok(true);
    }
    asker.ask(&AT_LEAST, pair(db, first, second))
}

/// How two declarations are ordered by their constraints: `Greater` if `first` is more constrained, `Equal` if each
/// is at least as constrained as the other, and `None` if neither is.
///
/// Where subsumption orders neither way, a declaration that is eligible for it beats one that is not. Paragraph 4
/// does not say so, but the third example of [temp.constr.order] does.
pub fn compare(asker: &mut Asker<'_>, first: Entity, second: Entity) -> Result<Option<Ordering>, Failure> {
    let db = asker.db();
    let [has_first, has_second] = [first, second].map(|entity| db.constraint(entity.decl(db)).is_some());
    if !(has_first && has_second) {
        return Ok(Some(has_first.cmp(&has_second)));
    }
    let index = asker.ask(&COMPARE, pair(db, first, second))?;
    Ok(ORDERINGS.get(index as usize).copied())
}

/// The answer of [`COMPARE`] is an index into this, or its length.
const ORDERINGS: [Ordering; 3] = [Ordering::Less, Ordering::Equal, Ordering::Greater];

static AT_LEAST: Question<(Args, u32), bool> =
    Question::new("at least as constrained", Stage::Order, Reentry::Again, |asker, (pair, _)| {
        match forms(asker, pair)? {
            (Some(first), Some(second)) => at_least(asker.db(), first, second),
            (_, second) => Ok(second.is_none()),
        }
    });

static COMPARE: Question<(Args, u32), u64> =
    Question::new("more constrained", Stage::Order, Reentry::Again, |asker, (pair, _)| {
        let db = asker.db();
        let (Some(first), Some(second)) = forms(asker, pair)? else { return Err(read::unreadable()) };
        let ordering = match (at_least(db, first, second)?, at_least(db, second, first)?) {
            (false, false) => Some(first.is_eligible(db).cmp(&second.is_eligible(db))).filter(|order| order.is_ne()),
            (forward, backward) => Some(forward.cmp(&backward)),
        };
        Ok(ORDERINGS.iter().take_while(|known| Some(**known) != ordering).count() as u64)
    });

fn pair(db: &Db, first: Entity, second: Entity) -> (Args, u32) {
    (Args::new(db, &[Arg::Entity(first), Arg::Entity(second)]), 0)
}

fn forms(asker: &mut Asker<'_>, pair: Args) -> Result<(Option<NormalForm>, Option<NormalForm>), Failure> {
    let &[Arg::Entity(first), Arg::Entity(second)] = pair.items(asker.db()) else { return Err(read::unreadable()) };
    Ok((normal_form(asker, first)?, normal_form(asker, second)?))
}

fn at_least(db: &dyn Host, p: NormalForm, q: NormalForm) -> Result<bool, Failure> {
    if !p.is_eligible(db) {
        return Ok(false);
    }
    outline::subsumes(db, p, q).map_or_else(|| subsumption::holds(db, p, q), Ok)
}
