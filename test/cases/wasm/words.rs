// Counts the words of its input in a HashMap, and formats statistics about them as floats.
use std::collections::HashMap;
use std::io::{self, BufRead};

fn main() {
    let mut counts: HashMap<String, u32> = HashMap::new();
    for line in io::stdin().lock().lines() {
        for word in line.unwrap().split_whitespace() {
            *counts.entry(word.to_lowercase()).or_default() += 1;
        }
    }
    let total: u32 = counts.values().sum();
    let mut ranked: Vec<_> = counts.iter().collect();
    ranked.sort_by(|a, b| b.1.cmp(a.1).then(a.0.cmp(b.0)));
    for (word, count) in ranked.iter().take(3) {
        let share = **count as f64 / total as f64;
        println!("{:<6} {:6.2}% {} {:e}", word, 100.0 * share, share, share.sqrt() as f32);
    }
    println!("{:?}", std::env::args().collect::<Vec<_>>());
}
