//! What is left out, and what is never mixed unasked.

use crate::study::{Study, having, number, only, set};

fn excluded(study: &Study, reason: &str) -> usize {
    having(&study.output("exclusions.csv"), &[("reason", reason)]).len()
}

/// Every trial is analysed or listed, and none is both.
fn accounts_for_all(study: &Study) {
    let listed = study.output("exclusions.csv").into_iter().filter(|row| row["step"].is_empty());
    let key =
        |row: crate::study::Row| ["session", "phase", "order"].map(|column| row[column].clone());
    let mut found: Vec<_> = listed.chain(study.output("model_data.csv")).map(key).collect();
    let mut all: Vec<_> = study.rows("trials.csv").into_iter().map(key).collect();
    found.sort();
    all.sort();
    assert_eq!(found, all);
}

#[test]
fn practice_and_flagged_trials_go_by_default() {
    let study = Study::of(2);
    study.edit("trials.csv", |row| match &*row["order"] {
        "11" => set(row, "flags", "paused timeout"),
        "12" => set(row, "flags", "timeout"),
        _ => {}
    });
    for (arguments, flagged) in
        [(&[][..], 4), (&["--keep-flag", "timeout"], 2), (&["--keep-flagged"], 0)]
    {
        study.analyze(arguments);
        assert_eq!((excluded(&study, "practice"), excluded(&study, "flagged")), (20, flagged));
        accounts_for_all(&study);
    }
    let warnings = study.analyze(&[]);
    assert!(warnings.contains("Flags left out 4 sentences: paused (2) and timeout (4)."));
    assert!(warnings.contains("--keep-flag timeout"));
    assert!(!study.analyze(&["--keep-flagged"]).contains("left out"));
    study.refuses(&["--keep-flag", "timeuot"], &["no such flag", "timeout"]);
}

#[test]
fn a_flag_on_one_action_costs_that_decision_only() {
    let study = Study::of(1);
    let before = study.results();
    study.edit("actions.csv", |row| {
        set(row, "flags", if row["step"] == "1" { "sneezed" } else { "" })
    });
    assert_eq!(study.results()[0], before[0]);
    assert!(having(&study.output("action_residuals.csv"), &[("step", "1")]).is_empty());
    assert_eq!(excluded(&study, "flagged"), study.output("sentence_residuals.csv").len());
}

#[test]
fn a_session_of_practice_alone_is_no_part_of_the_study() {
    let study = Study::of(2);
    study.remove("session.json");
    study.retain("trials.csv", |row| {
        set(row, "experiment", row["participant"].clone());
        row["participant"] == "sim001" || row["phase"] == "practice"
    });
    study.analyze(&[]);
    assert!(study.text("report.html").contains("1 simulated participant built"));
}

#[test]
fn limits_are_options_and_reach_the_methods() {
    let study = Study::of(3);
    study.edit("trials.csv", |row| {
        if row["condition"] == "filler" {
            set(row, "correct", u8::from(row["participant"] != "sim002" || row["order"] == "1"));
        }
    });
    let limits = "--min-filler-accuracy 60 --exclude-participant SIM003 --min-sentence-ms 15000 \
                  --max-sentence-ms 30000 --max-decision-ms 8000";
    study.analyze(&limits.split_whitespace().collect::<Vec<_>>());
    accounts_for_all(&study);
    let rows = study.output("exclusions.csv");
    assert_eq!(
        having(&rows, &[("participant", "sim002"), ("detail", "4.0% of fillers correct")]).len(),
        40
    );
    assert_eq!(excluded(&study, "participant"), 40);
    assert!(excluded(&study, "too_fast") > 0 && rows.iter().any(|row| !row["step"].is_empty()));
    assert!(
        study
            .output("model_data.csv")
            .iter()
            .all(|row| (15e3..=30e3).contains(&number(row, "rt_ms")))
    );
    assert!(study.output("action_residuals.csv").iter().all(|row| number(row, "rt_ms") <= 8e3));
    assert!(study.text("report.html").contains("1 participant with under 60% of fillers correct"));

    study.refuses(&["--min-filler-accuracy", "0.6"], &["percentage", "60"]);
    study.refuses(&["--exclude-participant", "nobody"], &["no such participant"]);
    study.refuses(&["--min-sentence-ms", "9", "--max-sentence-ms", "8"], &["exclude everything"]);
    assert!(study.analyze(&["--max-sentence-ms", "1"]).contains("Every row was excluded"));
}

#[test]
fn simulated_and_real_sessions_are_not_mixed_unasked() {
    let study = Study::of(3);
    study.merge();
    study.edit_both(|row| set(row, "simulated", u8::from(row["participant"] == "sim001")));
    study.refuses(&[], &["1 simulated", "2 real", "--sessions real"]);
    for (kind, participants, stamp) in
        [("real", 2, ""), ("simulated", 1, "Simulated data"), ("both", 3, "Partly simulated")]
    {
        study.analyze(&["--sessions", kind]);
        accounts_for_all(&study);
        assert_eq!(study.output("conditions.csv")[0]["participants"], participants.to_string());
        let chart = study.text("charts/accuracy.svg");
        assert!(chart.contains(stamp) && chart.contains("imulated") == (kind != "real"));
    }
}

#[test]
fn experiments_and_their_versions_are_not_mixed_unasked() {
    for column in ["experiment", "fingerprint"] {
        let study = Study::of(2);
        study.merge();
        study.edit_both(|row| {
            if row["participant"] == "sim002" {
                set(row, column, "abc123");
            }
        });
        study.refuses(&[], &["different experiments", "abc123", "--mix-experiments"]);
        study.refuses(&["--experiment", "nothing"], &["no session", "abc123"]);
        study.analyze(&["--experiment", "abc123"]);
        assert_eq!(excluded(&study, "other_experiment"), 40);
        assert!(
            study
                .analyze(&["--mix-experiments"])
                .contains("Different experiments are analysed together")
        );
    }
}

#[test]
fn a_pilot_stays_out_even_with_another_design() {
    let study = Study::of(2);
    study.merge();
    study.edit_both(|row| {
        if row["participant"] == "sim001" {
            set(row, "pilot", 1);
            set(row, "fingerprint", "abc123");
            set(row, "input", "gamepad");
        }
    });
    study.analyze(&[]);
    assert_eq!(excluded(&study, "pilot"), 40);
    assert_eq!(only(&study.output("sessions.csv"), &[("excluded", "pilot")])["input"], "gamepad");
    assert!(
        study.analyze(&["--include-pilots", "--mix-experiments"]).contains("gamepad and keyboard")
    );
    assert_eq!(excluded(&study, "pilot"), 0);
}
