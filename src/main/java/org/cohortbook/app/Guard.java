package org.cohortbook.app;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.javalin.http.Context;
import io.javalin.http.ForbiddenResponse;
import java.security.MessageDigest;
import java.security.SecureRandom;
import java.util.HexFormat;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/**
 * Lets in only the page that this program served, on this machine. Any site that the user visits
 * can send requests to a local port.
 */
final class Guard {
  private static final Map<String, String> HEADERS =
      Map.of(
          "Content-Security-Policy",
          "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src"
              + " 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'",
          "X-Content-Type-Options",
          "nosniff",
          "Referrer-Policy",
          "no-referrer",
          "Cross-Origin-Resource-Policy",
          "same-origin",
          "Cache-Control",
          "no-store");

  private static final SecureRandom RANDOM = new SecureRandom();

  private final String token = randomName();

  /** 128 random bits. */
  static String randomName() {
    byte[] bits = new byte[16];
    RANDOM.nextBytes(bits);
    return HexFormat.of().formatHex(bits);
  }

  String token() {
    return token;
  }

  /**
   * Refuses a request from another site, or without the token. The token is in the address, because
   * a browser would send a cookie to every other port of this machine too.
   */
  void check(Context request, int port) {
    HEADERS.forEach(request::header);
    String host = Objects.toString(request.header("Host"), "");
    String origin = request.header("Origin");
    if (!Set.of("127.0.0.1:" + port, "localhost:" + port).contains(host)
        || (origin != null && !origin.equals("http://" + host))) {
      throw new ForbiddenResponse("Cohortbook answers only its own page, on this computer.");
    }
    String given =
        request.path().equals("/")
            ? Objects.toString(request.queryParam("token"), "")
            : request.path().replaceFirst("^/([^/]*).*", "$1");
    if (!MessageDigest.isEqual(given.getBytes(UTF_8), token.getBytes(UTF_8))) {
      throw new ForbiddenResponse(
          "This address lacks its key. Open the one that Cohortbook printed, or start Cohortbook"
              + " again.");
    }
  }
}
