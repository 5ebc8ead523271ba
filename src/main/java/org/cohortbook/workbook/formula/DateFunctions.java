package org.cohortbook.workbook.formula;

import java.time.DayOfWeek;
import java.time.LocalDate;
import java.time.temporal.ChronoUnit;
import java.time.temporal.IsoFields;
import java.time.temporal.TemporalAdjusters;
import java.time.temporal.WeekFields;
import java.util.Locale;
import java.util.stream.Stream;
import org.apache.poi.ss.formula.OperationEvaluationContext;
import org.apache.poi.ss.formula.atp.AnalysisToolPak;
import org.apache.poi.ss.formula.eval.NumberEval;
import org.apache.poi.ss.formula.eval.ValueEval;

/** Functions of dates. */
final class DateFunctions {
  private DateFunctions() {}

  static void define(Functions f) {
    f.addNumber("DATE", "vvv", DateFunctions::date);
    f.addNumber("YEAR", "v", a -> a.day(0).getYear());
    f.addNumber("MONTH", "v", a -> a.day(0).getMonthValue());
    f.addNumber("DAY", "v", a -> a.day(0).getDayOfMonth());
    f.addNumber("WEEKDAY", "v,v", DateFunctions::weekday);
    f.addNumber("DAYS", "vv", a -> (double) between(a, 1, 0, ChronoUnit.DAYS));
    f.addNumber("EDATE", "ss", a -> a.dates().serial(monthsLater(a)));
    f.addNumber(
        "EOMONTH",
        "ss",
        a -> a.dates().serial(monthsLater(a).with(TemporalAdjusters.lastDayOfMonth())));
    f.addNumber("DATEDIF", "sss", DateFunctions::difference);
    f.addNumber("YEARFRAC", "ss,s", DateFunctions::yearFraction);
    f.addNumber("ISOWEEKNUM", "v", a -> a.day(0).get(IsoFields.WEEK_OF_WEEK_BASED_YEAR));
    f.addNumber("WEEKNUM", "s,s", DateFunctions::week);
    f.addNumber("WORKDAY", "ss", DateFunctions::workingDaysLater);
    f.addNumber("DAYS360", "vv", DateFunctions::daysOf360);
    f.addNumber("NETWORKDAYS", "ss", DateFunctions::workingDays);
    f.addNumber(
        "DATEVALUE",
        "v",
        a -> {
          a.require(
              a.scalar(0).checked().isText() && NumberText.parseDay(a.text(0)).isPresent(),
              "a date that is not written as 2020-04-01 or 4/1/2020");
          return a.number(0);
        });
  }

  /** Months and days past their end carry over. */
  private static double date(Arguments a) {
    int year = a.whole(0);
    a.require(
        year >= 1900
            && year <= 9999
            && Math.abs(a.whole(1)) < 10_000
            && Math.abs(a.whole(2)) < 30_000,
        "a date outside the years 1900 to 9999");
    LocalDate month = LocalDate.of(year, 1, 1).plusMonths(a.whole(1) - 1L);
    return a.dates().serial(a.dates().day(a.dates().serial(month) + a.whole(2) - 1));
  }

  private static double weekday(Arguments a) {
    int fromMonday = a.day(0).getDayOfWeek().getValue();
    int kind = a.whole(1, 1);
    a.require(kind >= 1 && kind <= 3, "this kind of week");
    return kind == 1 ? fromMonday % 7 + 1 : fromMonday + 2 - kind;
  }

  private static LocalDate wholeDay(Arguments a, int i) {
    a.require(
        a.strictNumber(i) % 1 == 0 && !a.scalar(i).isBlank(), "an empty cell or a time of day");
    return a.day(i);
  }

  private static long between(Arguments a, int from, int to, ChronoUnit unit) {
    return unit.between(wholeDay(a, from), wholeDay(a, to));
  }

  private static LocalDate monthsLater(Arguments a) {
    a.require(Math.abs(a.strictNumber(1)) < 100_000, "a very large count");
    return wholeDay(a, 0).plusMonths(a.whole(1));
  }

  private static double difference(Arguments a) {
    ErrorValue.unless(between(a, 0, 1, ChronoUnit.DAYS) >= 0, ErrorValue.NUMBER);
    long months = between(a, 0, 1, ChronoUnit.MONTHS);
    return (double)
        switch (a.text(2).toLowerCase(Locale.ROOT)) {
          case "d" -> between(a, 0, 1, ChronoUnit.DAYS);
          case "m" -> months;
          case "y" -> months / 12;
          case "ym" -> months % 12;
          default -> throw Unproven.because("this unit in DATEDIF()");
        };
  }

  private static double yearFraction(Arguments a) {
    a.require(a.count() < 3 || a.scalar(2).isNumber(), "an unknown basis");
    int basis = a.whole(2, 0);
    a.require(basis >= 0 && basis <= 4, "an unknown basis");
    // POI has the five ways to count days, for the usual date system.
    OperationEvaluationContext noWorkbook =
        new OperationEvaluationContext(null, null, 0, 0, 0, null);
    Dates usual = new Dates(false);
    ValueEval[] arguments = {
      new NumberEval(usual.serial(wholeDay(a, 0))),
      new NumberEval(usual.serial(wholeDay(a, 1))),
      new NumberEval(basis)
    };
    return ((NumberEval)
            AnalysisToolPak.instance.findFunction("YEARFRAC").evaluate(arguments, noWorkbook))
        .getNumberValue();
  }

  private static double daysOf360(Arguments a) {
    LocalDate from = wholeDay(a, 0);
    LocalDate to = wholeDay(a, 1);
    a.require(Math.max(from.getDayOfMonth(), to.getDayOfMonth()) < 28, "the end of a month");
    return 360.0 * (to.getYear() - from.getYear())
        + 30 * (to.getMonthValue() - from.getMonthValue())
        + to.getDayOfMonth()
        - from.getDayOfMonth();
  }

  private static double workingDays(Arguments a) {
    a.require(between(a, 0, 1, ChronoUnit.DAYS) >= 0, "an end before the start");
    return (double)
        a.day(0).datesUntil(a.day(1).plusDays(1)).filter(DateFunctions::isWorkingDay).count();
  }

  private static double workingDaysLater(Arguments a) {
    a.require(
        a.scalar(1).checked().isNumber() && a.whole(1) >= 1 && a.whole(1) < 100_000,
        "no days to add");
    return a.dates()
        .serial(
            Stream.iterate(wholeDay(a, 0).plusDays(1), day -> day.plusDays(1))
                .filter(DateFunctions::isWorkingDay)
                .skip(a.whole(1) - 1L)
                .findFirst()
                .orElseThrow());
  }

  private static boolean isWorkingDay(LocalDate day) {
    return day.getDayOfWeek().compareTo(DayOfWeek.SATURDAY) < 0;
  }

  /**
   * Programs differ on whether the last days of a year are in its last week or the next one's
   * first.
   */
  private static double week(Arguments a) {
    LocalDate day = wholeDay(a, 0);
    int kind = a.whole(1, 1);
    a.require(
        (kind == 1 || kind == 2) && day.getDayOfYear() < 360,
        "this kind of week, or the end of a year,");
    return day.get(WeekFields.of(kind == 1 ? DayOfWeek.SUNDAY : DayOfWeek.MONDAY, 1).weekOfYear());
  }
}
