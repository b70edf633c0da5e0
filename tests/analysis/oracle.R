# Works an analysis out again with lm, rstandard, t.test and p.adjust, and stops at the first
# figure that differs by more than 1e-6 or is defined on one side only.
#
# Usage: Rscript oracle.R RESULTS ANALYSIS study|pooled|participant raw|log

arguments <- commandArgs(trailingOnly = TRUE)
pooling <- arguments[3]
transform <- if (arguments[4] == "log") log else identity
untransform <- if (arguments[4] == "log") exp else identity

read_table <- function(path) {
  table <- read.csv(path, colClasses = "character", check.names = FALSE, encoding = "UTF-8")
  names(table)[1] <- sub("^[^a-z]+", "", names(table)[1], useBytes = TRUE)
  table
}
read_input <- function(name) {
  paths <- list.files(arguments[1], paste0("^", name, "$"), recursive = TRUE, full.names = TRUE)
  table <- do.call(rbind, lapply(paths, read_table))
  table[table$phase == "main", ]
}
read_output <- function(name) read_table(file.path(arguments[2], name))
key <- function(table, columns) do.call(paste, table[columns])

compared <- 0
agree <- function(what, cells, expected) {
  stopifnot(length(cells) == length(expected), !cells %in% c("NaN", "NA", "inf", "-inf"))
  found <- as.numeric(cells)
  differs <- is.na(found) != is.na(expected) | (!is.na(found - expected) & abs(found - expected) > 1e-6)
  if (any(differs)) {
    at <- which(differs)[1]
    stop(what, ", row ", at, ": ours is '", cells[at], "' and R's is ", expected[at], call. = FALSE)
  }
  compared <<- compared + sum(!is.na(found))
}
explained <- function(table, column) stopifnot(table$note[table[[column]] == ""] != "")

# Adds residual_ms and studentized to the rows of one regression.
regress <- function(rows, covariates) {
  rows$residual_ms <- rows$studentized <- NA_real_
  covariates <- Filter(function(name) any(!is.na(rows[[name]])), covariates)
  rows$time <- transform(rows$rt_ms)
  model <- lm(reformulate(covariates, "time"), rows, na.action = na.exclude)
  if (model$df.residual > 0) {
    rows$residual_ms <- rows$rt_ms - untransform(fitted(model))
    # R tests for a leverage of exactly 1, which its own rounding error can miss.
    rows$studentized <- ifelse(hatvalues(model) > 1 - 1e-10, NA, rstandard(model))
  }
  rows
}
regress_groups <- function(rows, groups, covariates) {
  parts <- split(rows, if (length(groups) == 0) 1 else key(rows, groups))
  do.call(rbind, lapply(parts, regress, covariates))
}
check_residuals <- function(name, expected, columns) {
  ours <- read_output(name)
  stopifnot(nrow(ours) == nrow(expected))
  expected <- expected[match(key(ours, columns), key(expected, columns)), ]
  for (column in c("residual_ms", "studentized")) {
    agree(paste(name, column), ours[[column]], expected[[column]])
  }
  explained(ours, "studentized")
}

covariates <- c(
  "morae", "characters", "bunsetsu", "order", "default_shifts", "default_reduces", "shifts",
  "reduces", "switches"
)
trial_key <- c("participant", "session", "order")
trials <- read_input("trials.csv")
trials <- trials[trials$flags == "", ]
for (name in c(covariates, "rt_ms", "correct")) trials[[name]] <- as.numeric(trials[[name]])
trials$item <- if ("item" %in% names(trials)) ifelse(trials$item == "", trials$id, trials$item) else trials$id
trials$accuracy <- 100 * trials$correct
correct <- trials[trials$correct == 1, ]

sentences <- regress_groups(correct, if (pooling != "pooled") "participant", covariates)
check_residuals("sentence_residuals.csv", sentences, trial_key)

actions <- read_input("actions.csv")
actions <- actions[actions$action %in% c("shift", "reduce"), c(trial_key, "step", "rt_ms")]
actions$rt_ms <- as.numeric(actions$rt_ms)
actions <- merge(actions, correct[c(trial_key, "condition", "actions", "morae", "characters")])
actions$order <- as.numeric(actions$order)
groups <- c("condition", if (pooling == "participant") "participant")
actions <- regress_groups(actions, groups, c("morae", "characters", "order"))
check_residuals("action_residuals.csv", actions, c(trial_key, "step"))

steps <- read_output("steps.csv")
step_key <- c("condition", "actions", "step")
stopifnot(key(actions, step_key) %in% key(steps, step_key))
by_step <- split(actions$studentized, factor(key(actions, step_key), key(steps, step_key)))
agree("steps.csv mean", steps$studentized_mean, vapply(by_step, mean, 0, na.rm = TRUE))
agree("steps.csv sd", steps$studentized_sd, vapply(by_step, sd, 0, na.rm = TRUE))
explained(steps, "studentized_sd")

# Each participant's or item's mean in a condition, named by the participant or item.
means <- function(measure, unit, condition) {
  rows <- if (measure == "accuracy") trials else sentences[!is.na(sentences$studentized), ]
  rows <- rows[rows$condition == condition, ]
  vapply(split(rows[[measure]], rows[[unit]]), mean, 0)
}

conditions <- read_output("conditions.csv")
stopifnot(setequal(conditions$condition, trials$condition))
for (measure in c("accuracy", "studentized", "residual_ms")) {
  values <- lapply(conditions$condition, means, measure = measure, unit = "participant")
  agree(paste(measure, "mean"), conditions[[paste0(measure, "_mean")]], vapply(values, mean, 0))
  agree(paste(measure, "sd"), conditions[[paste0(measure, "_sd")]], vapply(values, sd, 0))
  explained(conditions, paste0(measure, "_sd"))
  varied <- which(vapply(values, sd, 0) > 0 & measure != "residual_ms")
  highs <- vapply(values[varied], function(x) t.test(x)$conf.int[2], 0)
  agree(paste(measure, "interval"), conditions[[paste0(measure, "_ci_high")]][varied], highs)
}

figures <- c("t", "df", "p", "ci_low", "ci_high", "effect_size")
contrast <- function(measure, by, condition, baseline) {
  unit <- sub("s$", "", by)
  a <- means(measure, unit, condition)
  b <- means(measure, unit, baseline)
  paired <- any(names(means("accuracy", unit, condition)) %in% names(means("accuracy", unit, baseline)))
  if (paired) {
    both <- intersect(names(a), names(b))
    a <- a[both]
    b <- b[both]
  }
  test <- tryCatch(t.test(a, b, paired = paired), error = function(error) NULL)
  if (is.null(test) || is.nan(test$statistic)) {
    return(rep(NA_real_, length(figures)))
  }
  pooled <- ((length(a) - 1) * var(a) + (length(b) - 1) * var(b)) / (length(a) + length(b) - 2)
  size <- (mean(a) - mean(b)) / if (paired) sd(a - b) else sqrt(pooled)
  c(test$statistic, test$parameter, test$p.value, test$conf.int, size)
}

contrasts <- read_output("contrasts.csv")
targets <- sum(tolower(conditions$condition) != "filler")
stopifnot(nrow(contrasts) == 3 * 2 * choose(targets, 2))
expected <- mapply(contrast, contrasts$measure, contrasts$by, contrasts$condition, contrasts$baseline)
for (at in seq_along(figures)) agree(figures[at], contrasts[[figures[at]]], expected[at, ])
holm <- ave(expected[3, ], contrasts$measure, contrasts$by, FUN = function(p) p.adjust(p, "holm"))
agree("p_holm", contrasts$p_holm, holm)
explained(contrasts, "p")

cat(compared, "\n")
