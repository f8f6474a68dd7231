//! Every kind has a picture, an entry in the palette, and a place for each leg.

use std::collections::BTreeSet;

use unosim_circuit::{Kind, Leg};

use super::*;

fn kind_of(part: &Part) -> &'static Kind {
    part.kind(unosim_parts::kinds()).unwrap_or_else(|| panic!("{} is no kind", part.type_name()))
}

/// The footprint that a part has in a diagram.
fn footprint_in(diagram: Diagram) -> Footprint {
    let netlist = unosim_parts::compile(diagram).unwrap();
    let placed = netlist.parts().iter().chain([netlist.board()]).find(|it| it.id == ID);
    footprint(netlist.diagram().part(ID).unwrap(), placed, &[])
}

#[test]
fn every_kind_has_one_picture() {
    let mut drawn = Vec::from_iter(kinds::PICTURES.iter().flat_map(|it| it.kinds).copied());
    let mut all = Vec::from_iter(unosim_parts::kinds().iter().map(|kind| kind.name));
    drawn.sort();
    all.sort();
    assert_eq!(drawn, all);
}

#[test]
fn the_palette_offers_every_kind_but_the_boards() {
    let offered = BTreeSet::from_iter(catalog().map(|entry| kind_of(&part_of(entry)).name));
    let kinds = unosim_parts::kinds().iter().filter(|kind| !kind.is_board());
    assert_eq!(offered, kinds.map(|kind| kind.name).collect());
    assert_eq!(BTreeSet::from_iter(catalog().map(|it| it.title)).len(), catalog().count());
    for entry in catalog() {
        let netlist = unosim_parts::compile(diagram_of(&part_of(entry))).unwrap();
        let findings = format!("{:?}", netlist.findings());
        assert!(!findings.contains("attribute"), "{}: {findings}", entry.title);
    }
}

#[test]
fn legs_are_real_and_apart() {
    for part in every_form().filter(|part| kind_of(part).name != "breadboard") {
        let (footprint, name) = (footprint_in(diagram_of(&part)), part.type_name());
        for (index, (leg, at)) in footprint.legs.iter().enumerate() {
            assert!(kind_of(&part).leg(leg).is_some(), "{name} has no leg {leg}");
            assert!(footprint.bounds().expand(5.0).contains(*at), "{name}:{leg} is outside");
            let is_near = |other: &(String, Pos2)| other.0 == *leg || other.1.distance(*at) < 8.0;
            assert!(!footprint.legs[..index].iter().any(is_near), "{name}:{leg} is on another");
        }
    }
}

#[test]
fn each_leg_is_on_some_form_of_its_kind() {
    let forms = Vec::from_iter(every_form().map(|it| (kind_of(&it), footprint(&it, None, &[]))));
    let mut missing = Vec::new();
    for kind in unosim_parts::kinds() {
        let has =
            |leg: &str| forms.iter().any(|it| it.0 == *kind && it.1.leg(Some(kind), leg).is_some());
        missing
            .extend(kind.legs.iter().filter(|leg| !has(leg.name)).map(|leg| (kind.name, leg.name)));
    }
    // These appear once they are wired, and light needs no wire.
    let expected = [
        ("rgb-led", "anode"),
        ("rgb-led", "cathode"),
        ("neopixel-meter", "dout"),
        ("neopixel-meter", "vdd"),
        ("neopixel-meter", "vss"),
        ("ir-receiver", "infrared"),
        ("ir-remote", "infrared"),
    ];
    assert_eq!(missing, expected);
}

#[test]
fn a_wire_to_any_leg_by_any_name_has_somewhere_to_end() {
    for part in every_form().filter(|part| kind_of(part).is_device()) {
        let kind = kind_of(&part);
        for (index, leg) in kind.legs.iter().enumerate() {
            let mut diagram = diagram_of(&part);
            diagram.connect(&format!("{ID}:{}", leg.name), "uno:2");
            let footprint = footprint_in(diagram);
            for name in leg.names() {
                let found = footprint.leg(Some(kind), name).map(|it| &footprint.legs[it].0);
                let found = found.and_then(|name| kind.leg(name));
                assert_eq!(found, Some(Leg::at(index)), "{}:{name}", part.type_name());
            }
        }
    }
}

#[test]
fn legs_are_where_wokwi_diagrams_expect_them() {
    let cases = [
        ("wokwi-arduino-uno", "13", (125.4, 9.0)),
        ("wokwi-arduino-uno", "GND.3", (179.0, 191.5)),
        ("wokwi-arduino-uno", "D0", (255.5, 9.0)),
        ("wokwi-arduino-nano", "A7", (115.7, 62.4)),
        ("wokwi-led", "anode", (25.0, 42.0)),
        ("wokwi-pushbutton", "2.r", (67.0, 32.0)),
        ("wokwi-7segment", "COM.2", (23.7, 3.8)),
        ("wokwi-74hc595", "VCC", (4.2, 1.4)),
        ("wokwi-breadboard-half", "3b.g", (45.2, 127.8)),
        ("wokwi-breadboard-half", "bn.6", (91.6, 196.3)),
    ];
    for (type_name, leg, expected) in cases {
        let part = Part::new(ID, type_name);
        let footprint = footprint(&part, None, &[]);
        let at = footprint.legs[footprint.leg(Some(kind_of(&part)), leg).unwrap()].1;
        assert!(at.distance(expected.into()) < 0.01, "{type_name}:{leg} is at {at}");
    }
}

#[test]
fn an_unknown_part_has_its_wired_legs_whatever_their_order() {
    let part = Part::new(ID, "chip-l298n");
    let wired = footprint(&part, None, &["IN10", "GND", "IN2", "GND"]);
    assert_eq!(Vec::from_iter(wired.legs.iter().map(|leg| &leg.0)), ["GND", "IN2", "IN10"]);
    assert_eq!(wired, footprint(&part, None, &["IN2", "IN10", "GND"]));
}
