package org.cohortbook.download;

import java.io.IOException;
import java.net.HttpURLConnection;
import java.net.InetSocketAddress;
import java.net.Proxy;
import java.net.URI;
import java.net.UnknownHostException;
import java.security.cert.CertificateException;
import java.security.cert.CertificateExpiredException;
import java.security.cert.CertificateNotYetValidException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.net.ssl.HttpsURLConnection;
import javax.net.ssl.SSLSocketFactory;
import org.cohortbook.download.Transfer.Cause;
import org.cohortbook.download.Transfer.Failure;
import org.jspecify.annotations.Nullable;

/**
 * Reaches an address through an office's network, and says in plain words when a certificate or a
 * proxy is in the way.
 */
final class Connections {
  /** How Java reports a proxy's refusal of a secure connection. */
  private static final Pattern TUNNEL = Pattern.compile("Unable to tunnel.*?HTTP/\\S+ (\\d{3})");

  private final Map<String, String> environment;
  private final Duration patience;

  /** Made on first need, since the system's certificates take a while to read. */
  private @Nullable SSLSocketFactory sockets;

  Connections(Map<String, String> environment, Duration patience) {
    this.environment = environment;
    this.patience = patience;
  }

  /** Tries each proxy in turn. */
  HttpURLConnection open(URI address) throws Failure {
    List<String> refusals = new ArrayList<>();
    IOException direct = null;
    for (Proxy proxy : Proxies.of(address, environment)) {
      try {
        HttpURLConnection connection = connect(address, proxy);
        if (proxy.type() == Proxy.Type.DIRECT
            || connection.getResponseCode() != HttpURLConnection.HTTP_PROXY_AUTH) {
          return connection;
        }
        connection.disconnect();
        refusals.add(refusal(proxy, "407"));
      } catch (IOException failure) {
        refuseCertificate(failure, address.getHost());
        Matcher tunnel = TUNNEL.matcher(String.valueOf(failure.getMessage()));
        if (proxy.type() == Proxy.Type.DIRECT) {
          direct = failure;
        } else {
          refusals.add(refusal(proxy, tunnel.find() ? tunnel.group(1) : ""));
        }
      }
    }
    if (refusals.isEmpty() && direct != null) {
      throw new Failure(
          Cause.OFFLINE,
          direct instanceof UnknownHostException
              ? "its name is not known"
              : String.valueOf(direct.getMessage()),
          direct);
    }
    throw new Failure(
        Cause.BLOCKED,
        "%s. Ask your IT department to let Cohortbook reach %s without a sign-in, or for the proxy to name in the variable %s_proxy"
            .formatted(String.join(", and ", refusals), address.getHost(), address.getScheme()),
        direct);
  }

  private HttpURLConnection connect(URI address, Proxy proxy) throws IOException {
    HttpURLConnection connection = (HttpURLConnection) address.toURL().openConnection(proxy);
    if (connection instanceof HttpsURLConnection secure) {
      sockets = sockets == null ? Trust.sockets(environment) : sockets;
      secure.setSSLSocketFactory(sockets);
    }
    connection.setConnectTimeout((int) patience.toMillis());
    connection.setReadTimeout((int) patience.toMillis());
    connection.setRequestProperty("User-Agent", "Cohortbook");
    connection.setRequestProperty("Accept", "text/csv, */*");
    connection.connect();
    return connection;
  }

  /**
   * Says how a proxy refused. {@code status} is the HTTP status of its answer; empty if it gave
   * none.
   */
  private static String refusal(Proxy proxy, String status) {
    InetSocketAddress at = (InetSocketAddress) proxy.address();
    return "the proxy %s:%s %s"
        .formatted(
            at.getHostString(),
            at.getPort(),
            status.isEmpty()
                ? "does not answer"
                : status.equals("407")
                    ? "asks for a sign-in"
                    : "refuses the site, with status " + status);
  }

  /** Throws if a certificate is why a connection to the host failed. */
  static void refuseCertificate(IOException failure, String host) throws Failure {
    List<Throwable> causes =
        Stream.<Throwable>iterate(failure, Objects::nonNull, Throwable::getCause)
            .limit(20)
            .toList();
    if (causes.stream()
        .anyMatch(
            cause ->
                cause instanceof CertificateExpiredException
                    || cause instanceof CertificateNotYetValidException)) {
      throw new Failure(
          Cause.BLOCKED,
          "the certificate that came for %s is out of date. Check this computer's clock; if that is right, tell your IT department"
              .formatted(host),
          failure);
    }
    if (causes.stream().anyMatch(CertificateException.class::isInstance)) {
      boolean isForAnother =
          String.valueOf(failure.getMessage())
              .matches("(?s).*No (subject alternative|name matching).*");
      throw new Failure(
          Cause.BLOCKED,
          isForAnother
              ? "the certificate that came is not for %s. Sign in to the network if it has a page for that, or tell your IT department that another server answers under this name"
                  .formatted(host)
              : "this computer does not trust the certificate that came for %s, as happens where a network inspects secure traffic. Ask your IT department to add the network's root certificate to the system's, or for a copy of it to name in the variable SSL_CERT_FILE"
                  .formatted(host),
          failure);
    }
  }
}
