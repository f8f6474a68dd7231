//! Sharing a project as a link.

use serde_json::json;

use crate::page::Page;
use crate::{KNOB, open_knob};

#[test]
#[ignore = "needs Chromium, and `cargo xtask web`"]
fn a_link_opens_in_a_fresh_profile_with_its_circuit() {
    let mut page = open_knob();
    let edited = KNOB.replace("knob", "dial");
    page.edit(&edited);
    let link = page.share();
    page.take_fresh_profile();
    page.visit(&link);
    page.prints("dial 300.");
    assert_eq!(page.value("Program"), edited);
    assert_eq!(page.script("location.href"), page.host.address());

    // What is saved over it stays, and the link still gives what was shared.
    page.edit("? \"mine\"\n");
    page.save();
    page.reload();
    page.prints("mine");
    page.visit(&link);
    page.prints("dial 300.");
    page.open_stored("/files/links/knob/knob.bas");
    page.prints("mine");
}

#[test]
#[ignore = "needs Chromium, and `cargo xtask web`"]
fn a_link_leaves_edits_and_the_eeprom_alone_and_a_bad_one_says_why() {
    let mut page = Page::open();
    page.edit("? \"theirs\"\n");
    let link = page.share();
    page.edit("? \"mine \"; 6 * 7\n");
    page.run();
    page.prints("mine 42");
    page.enter("SAVE");
    page.edit("? \"unsaved\"\n");

    let oversized = format!("{link}{}", "A".repeat(70_000));
    for (bad, cause) in [(&link[..link.len() - 9], "cut short"), (&oversized, "too large")] {
        page.call("Page.navigate", json!({"url": bad}));
        page.sees(cause);
        assert_eq!(page.value("Program"), "? \"unsaved\"\n");
    }

    page.visit(&link);
    page.prints("theirs");
    page.enter("SAVE");
    page.click("Restore");
    page.prints("unsaved");
    page.enter("LOAD");
    page.enter("RUN");
    page.prints("mine 42");
}
