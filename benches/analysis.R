# The study's two regressions and its two tables in base R, for benches/analysis.sh to time.
#
# Usage: Rscript analysis.R RESULTS OUT

arguments <- commandArgs(trailingOnly = TRUE)
covariates <- c(
  "morae", "characters", "bunsetsu", "order", "default_shifts", "default_reduces", "shifts",
  "reduces", "switches"
)

# Reads only the columns that are needed, with their types given, and binds them by column: the
# quick way in base R.
read_all <- function(name, texts, numbers) {
  paths <- list.files(arguments[1], paste0("^", name, "$"), recursive = TRUE, full.names = TRUE)
  header <- names(read.csv(paths[1], nrows = 1, fileEncoding = "UTF-8-BOM"))
  classes <- ifelse(header %in% texts, "character", ifelse(header %in% numbers, "numeric", "NULL"))
  parts <- lapply(paths, read.csv, colClasses = classes, col.names = header)
  columns <- sapply(c(texts, numbers), function(column) unlist(lapply(parts, `[[`, column)), simplify = FALSE)
  table <- list2DF(columns)
  table[table$phase == "main", ]
}

add_residuals <- function(rows, group, covariates) {
  formula <- reformulate(covariates, "rt_ms")
  models <- lapply(split(rows, group), function(part) lm(formula, part))
  rows$residual_ms <- unsplit(lapply(models, residuals), group)
  rows$studentized <- unsplit(lapply(models, rstandard), group)
  rows
}

write_table <- function(table, name) write.csv(table, file.path(arguments[2], name), row.names = FALSE)
mean_sd <- function(values) c(mean = mean(values), sd = sd(values))

texts <- c("participant", "session", "phase", "id", "condition", "actions", "flags")
trials <- read_all("trials.csv", texts, c("correct", "rt_ms", covariates))
trials <- trials[trials$flags == "", ]
sentences <- trials[trials$correct == 1, ]
sentences <- add_residuals(sentences, sentences$participant, covariates)

actions <- read_all("actions.csv", c("session", "phase", "action"), c("order", "step", "rt_ms"))
sentence <- match(paste(actions$session, actions$order), paste(sentences$session, sentences$order))
kept <- !is.na(sentence) & actions$action %in% c("shift", "reduce")
actions <- actions[kept, ]
for (name in c("participant", "condition", "actions", "morae", "characters")) {
  actions[[name]] <- sentences[[name]][sentence[kept]]
}
actions <- add_residuals(actions, actions$condition, c("morae", "characters", "order"))

dir.create(arguments[2], showWarnings = FALSE)
write_table(sentences, "sentence_residuals.csv")
write_table(actions, "action_residuals.csv")
accuracy <- aggregate(correct ~ participant + condition, trials, mean)
time <- aggregate(studentized ~ participant + condition, sentences, mean)
write_table(
  merge(aggregate(correct ~ condition, accuracy, mean_sd), aggregate(studentized ~ condition, time, mean_sd)),
  "conditions.csv"
)
write_table(aggregate(studentized ~ condition + actions + step, actions, mean_sd), "steps.csv")
