package org.cohortbook.download;

import java.net.InetSocketAddress;
import java.net.Proxy;
import java.net.ProxySelector;
import java.net.URI;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.cohortbook.problem.InvalidInput;

/**
 * Finds the proxies for an address: those of the usual environment variables, or else those that
 * Java and the system name.
 */
final class Proxies {
  private Proxies() {}

  /** In the order in which to try them. One may be no proxy at all. */
  static List<Proxy> of(URI address, Map<String, String> environment) {
    List<String> names =
        Stream.of(address.getScheme() + "_proxy", "all_proxy")
            .filter(name -> variable(environment, name).isPresent())
            .toList();
    if (names.isEmpty() || System.getProperty(address.getScheme() + ".proxyHost") != null) {
      return ProxySelector.getDefault().select(address);
    }
    String host = address.getHost().toLowerCase(Locale.ROOT);
    boolean exempt =
        Arrays.stream(
                variable(environment, "no_proxy")
                    .orElse("")
                    .toLowerCase(Locale.ROOT)
                    .split("[,\\s]+", -1))
            .map(each -> each.replaceFirst("^\\*?\\.", "").replaceFirst(":\\d+$", ""))
            .anyMatch(each -> each.equals("*") || host.equals(each) || host.endsWith("." + each));
    if (exempt || host.matches("localhost|127(\\.\\d+){3}|\\[::1]")) {
      return List.of(Proxy.NO_PROXY);
    }
    List<Proxy> proxies =
        names.stream()
            .flatMap(name -> parse(variable(environment, name).orElseThrow()).stream())
            .distinct()
            .toList();
    if (parse(variable(environment, names.get(0)).orElseThrow()).isEmpty()) {
      throw InvalidInput.at(
          names.get(0), "this is no proxy; expected one such as http://proxy.example:8080");
    }
    return proxies;
  }

  private static Optional<Proxy> parse(String named) {
    Matcher parts =
        Pattern.compile("(?i)(?:(\\w+)://)?(?:.*@)?(\\[.*]|[^:/]+)(?::(\\d{1,5}))?/?")
            .matcher(named.strip());
    if (!parts.matches() || (parts.group(3) != null && Integer.parseInt(parts.group(3)) > 65_535)) {
      return Optional.empty();
    }
    boolean socks =
        Objects.toString(parts.group(1), "").toLowerCase(Locale.ROOT).startsWith("socks");
    return Optional.of(
        new Proxy(
            socks ? Proxy.Type.SOCKS : Proxy.Type.HTTP,
            InetSocketAddress.createUnresolved(
                parts.group(2),
                parts.group(3) != null ? Integer.parseInt(parts.group(3)) : socks ? 1080 : 80)));
  }

  private static Optional<String> variable(Map<String, String> environment, String name) {
    return Stream.of(name, name.toUpperCase(Locale.ROOT))
        .map(environment::get)
        .filter(value -> value != null && !value.isBlank())
        .findFirst();
  }
}
