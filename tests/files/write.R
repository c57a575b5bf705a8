# Writes the Stata and SPSS files of this folder with haven, into the working folder.
library(haven)
long <- paste(rep("Ærø and Ölüdeniz,", 40), collapse = " ")
common <- data.frame(
  id = c("007", "7", "Zoë", "x"),
  income = c(1234.5, -0.25, NA, 1e12),
  note = c(long, "", "short", long),
  day = as.Date(c("2021-09-24", "1950-01-01", NA, "2000-02-29")),
  moment = as.POSIXct(c("2021-09-24 10:30:01", "1959-12-31 23:59:59", NA, "2000-02-29 00:00:00"), tz = "UTC")
)

stata <- common
stata$region <- labelled(c(1L, 2L, 3L, 4L), c(Rhön = 1L, Springfield = 2L, Springfield = 3L))
stata$age <- labelled(c(30, tagged_na("a"), NA, 99), c(Refused = tagged_na("a"), `99 or over` = 99))
write_dta(stata, "haven-14.dta", version = 14, strl_threshold = 100)

spss <- common
spss$region <- labelled(c(1, 2, 3, 4), c(Rhön = 1, Springfield = 2, Springfield = 3))
spss$age <- labelled_spss(c(30, -9, 998, 99), c(Refused = -9, `99 or over` = 99), na_values = -9, na_range = c(997, Inf))
spss$answer <- labelled_spss(c("y", "n", "x", "y"), c(Yes = "y", No = "n"), na_values = "x")
spss$long_answer_name <- labelled_spss(c("certainly-so", "not-at-all", "unknown", "maybe"), c(Sure = "certainly-so"), na_values = "unknown")
write_sav(spss, "haven.sav", compress = "byte")
write_sav(spss, "haven.zsav", compress = "zsav")

if (length(commandArgs(TRUE)) > 0) {
  write_sav(spss, "haven-plain.sav", compress = "none")
  for (version in c(13, 15)) write_dta(stata, sprintf("haven-%d.dta", version), version = version, strl_threshold = 100)
  stata$note <- NULL
  for (version in c(8, 10, 12)) write_dta(stata, sprintf("haven-%d.dta", version), version = version)
}
