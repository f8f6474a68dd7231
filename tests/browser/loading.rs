//! The first visit, and later ones.

use std::sync::atomic::Ordering;

use serde_json::json;

use crate::page::Page;

#[test]
#[ignore = "needs Chromium, and `cargo xtask web`"]
fn it_shows_its_progress_and_works_offline_after_the_first_visit() {
    let mut page = Page::blank();
    let host = page.host.state();
    let gate = host.gate.lock().unwrap();
    page.call("Page.navigate", json!({"url": page.host.address()}));
    page.until("half of the program", |page| {
        let text = page.script("document.body.innerText");
        text.as_str().is_some_and(|it| it.contains("Loading… 49%") || it.contains("Loading… 50%"))
    });
    drop(gate);
    page.has_started();
    page.until("the board runs", |page| page.script("unosim.seconds() > 0.1") == true);

    page.until("the copy", |page| {
        page.script("navigator.serviceWorker.controller != null") == true
    });
    host.is_down.store(true, Ordering::Relaxed);
    page.call("Network.clearBrowserCache", json!({}));
    page.reload();
    page.drop_file("sum.bas", "? \"sum \"; 6 * 7\n");
    page.prints("sum 42");
}
