//! Each way to count, from either side, against the definition and against the others.

use super::*;
use crate::codes::samples::{Sample, banded};

/// Every way that applies to a summand, whatever it costs.
fn ways<'a>(summand: &'a Summand, degree: usize, layout: &Layout) -> Vec<Count<'a>> {
    let (code, count) = (summand.code.as_ref().unwrap(), summand.places.len());
    let set = InformationSet::new(code, &code.shuffled_places(1));
    let (level, degree) = (light_level(&set, degree), degree.min(count));
    let mut ways = vec![(Side::Code, Way::LightWords(set, level))];
    for (side, size) in [(Side::Code, code.size()), (Side::Dual, summand.dual_size(code))] {
        ways.push((side, Way::Trellis(layout.trellis(code, 1e9))));
        ways.extend((count <= 6).then_some((side, Way::Subsets)));
        let is_listed = size.bits() <= 22 && (side == Side::Code || summand.has_one_alphabet());
        ways.extend(is_listed.then_some((side, Way::Listing)));
    }
    ways.into_iter().map(|(side, way)| Count { summand, degree, side, way }).collect()
}

/// The counts up to weight `most`, on which all the ways agree.
fn agreed(sample: &Sample, most: usize) -> Vec<Int> {
    let layout = Layout::new(None, &sample.places);
    let summands = summands(&sample.group(sample.rows.len()), &sample.group(0), &sample.places);
    let checked = |summand| {
        let plan = Summand::plan(summand, most, &[Side::Code, Side::Dual], &layout).unwrap();
        let expected = plan.run();
        for other in ways(summand, most, &layout) {
            assert_eq!(other.run(), expected, "{} on {:?}", other.method(), sample.rows);
        }
        plan
    };
    let mut counts = product(&Vec::from_iter(summands.iter().map(checked)), most);
    counts.resize(most + 1, Int::ZERO);
    counts
}

#[test]
fn each_way_agrees_with_listing_every_word() {
    for seed in 0..400 {
        let sample = Sample::new(seed);
        let most = if seed % 3 == 0 { sample.places.len() / 2 } else { sample.places.len() };
        assert_eq!(agreed(&sample, most), sample.counts()[..=most], "{seed}");
    }
}

#[test]
fn the_ways_agree_on_the_light_words_of_long_codes() {
    for seed in 0..4 {
        assert!(!agreed(&banded(seed, 150, 40), 4)[4].is_zero());
    }
}

#[test]
fn a_shuffled_ring_is_counted_from_both_sides() {
    let sample = banded(0, 240, 120);
    let (layout, k) = (Layout::new(None, &sample.places), sample.group(120));
    let summands = summands(&k, &sample.group(0), &sample.places);
    let [direct, dual] = [Side::Code, Side::Dual].map(|side| {
        let plans = summands.iter().map(|summand| summand.plan(240, &[side], &layout).unwrap());
        product(&Vec::from_iter(plans), 240)
    });
    assert_eq!(direct, dual);
    let total = direct.iter().fold(Int::ZERO, |sum, count| &sum + count);
    assert_eq!(&total * &k.lattice.index().unwrap(), sample.group(0).lattice.index().unwrap());
}
