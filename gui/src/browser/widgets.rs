//! Tells a script what the window shows, since a canvas has no elements to look at.

use egui::accesskit::Node;
use egui::{Context, FullOutput};
use serde_json::{Value, json};
use wasm_bindgen::prelude::*;

use super::context;

#[derive(Default)]
pub struct Widgets {
    json: Option<String>,
}

impl egui::Plugin for Widgets {
    fn debug_name(&self) -> &'static str {
        "widgets"
    }

    fn output_hook(&mut self, ctx: &Context, output: &mut FullOutput) {
        if let Some(update) = output.platform_output.accesskit_update.take() {
            let widgets = update.nodes.iter().filter_map(|(_, node)| describe(node));
            self.json = Some(Value::from_iter(widgets).to_string());
            ctx.disable_accesskit();
        }
    }
}

fn describe(node: &Node) -> Option<Value> {
    let rect = node.bounds().filter(|_| node.label().or(node.value()).is_some())?;
    let number = node.numeric_value().map(|it| it.to_string());
    Some(json!({
        "role": format!("{:?}", node.role()),
        "label": node.label().unwrap_or_default(),
        "value": node.value().or(number.as_deref()).unwrap_or_default(),
        "rect": [rect.x0, rect.y0, rect.x1, rect.y1],
    }))
}

/// Has the next frame list its widgets.
#[wasm_bindgen(js_name = askForWidgets)]
pub fn ask_for_widgets() {
    if let Some(ctx) = context() {
        ctx.with_plugin(|widgets: &mut Widgets| widgets.json = None);
        ctx.enable_accesskit();
        ctx.request_repaint();
    }
}

/// That list as JSON, once it is there.
#[wasm_bindgen(js_name = takeWidgets)]
pub fn take_widgets() -> Option<String> {
    context()?.with_plugin(|widgets: &mut Widgets| widgets.json.clone())?
}
