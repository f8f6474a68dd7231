//! What the program asks of the browser, through gui/web/host.js.

use wasm_bindgen::prelude::*;

#[wasm_bindgen(raw_module = "./host.js")]
extern "C" {
    /// A path now holds these bytes, or a folder, or nothing.
    #[wasm_bindgen(js_name = noteChange)]
    pub fn note_change(path: &str, bytes: Option<Vec<u8>>, is_folder: bool);

    /// Stores the changes that have been noted, together.
    #[wasm_bindgen(js_name = storeChanges)]
    pub fn store_changes();

    #[wasm_bindgen(js_name = setTitle)]
    pub fn set_title(title: &str);

    /// Shows the page's own address with this fragment, to be copied.
    #[wasm_bindgen(js_name = showLink)]
    pub fn show_link(fragment: &str);

    pub fn download(name: &str, bytes: &[u8]);

    /// Opens the browser's file dialog. What is chosen arrives as dropped files do.
    #[wasm_bindgen(js_name = pickFiles)]
    pub fn pick_files(several: bool);
}
