package org.cohortbook.model;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.cohortbook.calc.Topic;
import org.cohortbook.csv.Listing;
import org.jspecify.annotations.Nullable;

/** What a run has to say beside its projection: checks, remarks, charts and further tables. */
public final class Commentary {

  private final List<Check> checks = new ArrayList<>();
  private final List<Chart> charts = new ArrayList<>();
  private final Map<String, Listing> listings = new LinkedHashMap<>();
  private final Map<String, Listing> shown = new LinkedHashMap<>();
  private final Map<Topic, String> remarks = new HashMap<>();
  private @Nullable Sentence answer;

  /** What the first sheet opens with. */
  public void answer(Sentence sentence) {
    answer = sentence;
  }

  public Optional<Sentence> answer() {
    return Optional.ofNullable(answer);
  }

  /** A line of explanation at the head of a topic. */
  public void remark(Topic topic, String text) {
    remarks.merge(topic, text, (first, next) -> first.contains(next) ? first : first + " " + next);
  }

  public String remark(Topic topic) {
    return remarks.getOrDefault(topic, "");
  }

  public void add(Check check) {
    checks.add(check);
  }

  void addChecksAndRemarks(Commentary other) {
    checks.addAll(other.checks);
    other.remarks.forEach(this::remark);
  }

  public List<Check> checks() {
    return Collections.unmodifiableList(checks);
  }

  public void add(Chart chart) {
    charts.add(chart);
  }

  public List<Chart> charts() {
    return Collections.unmodifiableList(charts);
  }

  /** The output table of that name, begun with these comma-separated columns if it is new. */
  public Listing listing(String name, String columns) {
    return listings.computeIfAbsent(name, absent -> new Listing(name, columns));
  }

  /** As {@link #listing}, for a table that the workbook shows as well. */
  public Listing shownListing(String name, String columns) {
    return shown.computeIfAbsent(name, absent -> listing(name, columns));
  }

  public List<Listing> listings() {
    return List.copyOf(listings.values());
  }

  public List<Listing> shownListings() {
    return List.copyOf(shown.values());
  }
}
