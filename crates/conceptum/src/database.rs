//! The salsa database, which is the constraint engine's host for C++ source.

use std::sync::Arc;

use conceptum_ir::{
    Asker, ConceptUse, Constraint, DeclId, Failure, Host, Limit, Observation, Point, Site, Substitution, Verdict,
};
use conceptum_sema::host;

use crate::statistics::Recorder;
use crate::threads::History;

#[salsa::db]
#[derive(Clone)]
pub(crate) struct Database {
    storage: salsa::Storage<Self>,
    pub(crate) recorder: Option<Arc<Recorder>>,
    pub(crate) history: Arc<History>,
}

impl Database {
    pub(crate) fn new(recorder: Option<Recorder>) -> Database {
        let recorder = recorder.map(Arc::new);
        let listener = recorder.clone().map(|recorder| Box::new(move |event| recorder.event(event)) as Box<_>);
        Database { storage: salsa::Storage::new(listener), recorder, history: Arc::default() }
    }
}

#[salsa::db]
impl salsa::Database for Database {}

#[salsa::db]
impl Host for Database {
    fn constraint(&self, decl: DeclId) -> Option<&Constraint> {
        host::constraint(self, decl)
    }

    fn concept_use(&self, asker: &mut Asker<'_>, site: Site, args: &Substitution) -> Result<ConceptUse, Failure> {
        host::concept_use(self, asker, site, args)
    }

    fn decide(&self, asker: &mut Asker<'_>, site: Site, args: &Substitution) -> Verdict {
        host::decide(self, asker, site, args)
    }

    fn position(&self, point: Point) -> u64 {
        host::position(self, point)
    }

    fn completion(&self, decl: DeclId) -> Point {
        host::completion(self, decl)
    }

    fn limit(&self, limit: Limit) -> u64 {
        host::limit(self, limit)
    }

    fn observe(&self, observation: Observation) {
        if let Some(recorder) = &self.recorder {
            recorder.observe(observation);
        }
    }
}
