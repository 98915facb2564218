//! Works on several units at once, and hands their results over in a fixed order.

use std::collections::BTreeMap;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc;

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

use crate::error::Result;
use crate::inputs::Input;

/// Runs `work` on up to `jobs` threads, and `take` on this one in the order of `inputs`. `work` is told whether its
/// input is among the last `jobs`.
pub fn for_each_in_order<T: Send>(
    inputs: &[Input],
    jobs: usize,
    work: impl Fn(&Input, bool) -> T + Sync,
    mut take: impl FnMut(&Input, T) -> Result<()>,
) -> Result<()> {
    if let [only] = inputs {
        return take(only, work(only, true));
    }
    // The bar hides itself unless standard error is a terminal.
    let style = ProgressStyle::with_template("{bar:30} {pos}/{len} {wide_msg}");
    let bar = ProgressBar::new(inputs.len() as u64).with_finish(ProgressFinish::AndClear);
    style.into_iter().for_each(|style| bar.set_style(style));
    let (next, jobs) = (AtomicUsize::new(0), jobs.min(inputs.len()));
    std::thread::scope(|scope| {
        let (sender, receiver) = mpsc::channel();
        for _ in 0..jobs {
            let (sender, next, work, bar) = (sender.clone(), &next, &work, &bar);
            scope.spawn(move || {
                loop {
                    let index = next.fetch_add(1, Ordering::Relaxed);
                    let Some(input) = inputs.get(index) else { break };
                    bar.set_message(conceptum::printable(&input.file.to_string_lossy()));
                    if sender.send((index, work(input, index + jobs >= inputs.len()))).is_err() {
                        break;
                    }
                }
            });
        }
        drop(sender);
        let (mut waiting, mut taken) = (BTreeMap::new(), 0);
        for (index, result) in receiver {
            bar.inc(1);
            waiting.insert(index, result);
            while let Some(result) = waiting.remove(&taken) {
                bar.suspend(|| take(&inputs[taken], result))?;
                taken += 1;
            }
        }
        Ok(())
    })
}
