# Mixed models of accuracy and time, for the sentences that `gardenpath analyze` kept.
#
# Run `Rscript mixed_models.R`, or source it with this folder as the working directory. It needs
# lme4, reads model_data.csv and writes mixed_models.csv. Copy it before you change it: the next
# analysis writes it again.

log_times <- FALSE

script <- sub("^--file=", "", grep("^--file=", commandArgs(), value = TRUE))
# Rscript spells a space in the path as ~+~.
folder <- if (length(script) == 1) dirname(gsub("~+~", " ", script, fixed = TRUE)) else "."

# Every cell is read as text, so that participants 007 and 7 stay apart.
trials <- read.csv(
  file.path(folder, "model_data.csv"),
  colClasses = "character", na.strings = "", check.names = FALSE, encoding = "UTF-8"
)
names(trials)[1] <- "participant" # The byte-order mark may cling to it.
for (name in c("correct", "rt_ms", "order", "morae", "characters", "shifts", "reduces")) {
  trials[[name]] <- as.numeric(trials[[name]])
}
trials$decisions <- trials$shifts + trials$reduces
trials$time <- if (log_times) log(trials$rt_ms) else trials$rt_ms
if (any(trials$simulated == "1")) cat("These data are simulated, wholly or in part.\n")

# The first condition is the baseline. Fillers stay in, as they show what length alone costs.
conditions <- sort(unique(trials$condition), method = "radix")
trials$condition <- factor(trials$condition, conditions[order(tolower(conditions) == "filler")])

# Intercepts for participants and items, and for each with condition where they are met in
# several. The latter stand for random slopes, and converge where a maximal model seldom does.
random_terms <- function(data) {
  terms <- character()
  for (unit in c("participant", "item")) {
    units <- length(unique(data[[unit]]))
    cells <- nrow(unique(data[c(unit, "condition")]))
    if (units > 1 && units < nrow(data)) terms <- c(terms, sprintf("(1 | %s)", unit))
    if (units > 1 && cells > units && cells < nrow(data)) {
      terms <- c(terms, sprintf("(1 | %s:condition)", unit))
    }
  }
  terms
}

fit <- function(response, covariates, data, fitter) {
  data <- droplevels(data)
  covariates <- Filter(function(name) isTRUE(sd(data[[name]], na.rm = TRUE) > 0), covariates)
  data[covariates] <- lapply(data[covariates], function(values) as.numeric(scale(values)))
  fixed <- c("1", if (nlevels(data$condition) > 1) "condition", covariates)
  tryCatch(
    {
      formula <- reformulate(c(fixed, random_terms(data)), response)
      model <- fitter(formula, data)
      cat("\n", deparse1(formula), "\n\n", sep = "")
      print(summary(model), correlation = FALSE)
      table <- coef(summary(model))
      data.frame(
        response = response, term = rownames(table), estimate = table[, 1],
        standard_error = table[, 2], statistic = table[, 3]
      )
    },
    error = function(error) {
      cat("\nNo model of ", response, " can be fitted: ", conditionMessage(error), "\n", sep = "")
      NULL
    }
  )
}

invisible(loadNamespace("lme4"))
accuracy <- fit("correct", "order", trials, function(formula, data) {
  lme4::glmer(formula, data, binomial, lme4::glmerControl(optimizer = "bobyqa"))
})
# The counts of each kind of action are left out: together they all but name the condition.
time <- fit(
  "time", c("morae", "characters", "order", "decisions"),
  trials[trials$correct == 1 & is.finite(trials$time), ],
  function(formula, data) lme4::lmer(formula, data)
)

estimates <- rbind(accuracy, time)
if (is.null(estimates)) stop("there are too few data for either model", call. = FALSE)
write.csv(estimates, file.path(folder, "mixed_models.csv"), row.names = FALSE)
