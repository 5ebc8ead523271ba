package org.cohortbook.download;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Proxy;
import java.net.ProxySelector;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.SocketAddress;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.cohortbook.support.Cli;
import org.cohortbook.support.Folder;
import org.cohortbook.support.Mirror;
import org.cohortbook.support.SecureServer;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Isolated;

/** Every server and proxy here is on the loopback interface. */
@Isolated("It sets the proxies of the whole process")
class OfficeNetworkTest {
  private static final String HERE = "ip:127.0.0.1";
  private static final Transfer.Bounds QUICK =
      new Transfer.Bounds(
          Duration.ofSeconds(20), Duration.ofSeconds(30), 1_000_000, 3, Duration.ZERO);

  @TempDir Path temp;
  private final ProxySelector usual = ProxySelector.getDefault();
  private final List<String> attempts = new ArrayList<>();

  @AfterEach
  void restore() {
    ProxySelector.setDefault(usual);
  }

  private Site site(URI address, Map<String, String> environment) {
    return new Site(address, Folder.in(temp).path(), QUICK, environment, attempts::add);
  }

  /** Why two files could not be had, which must have taken one attempt in all. */
  private String refusal(Site site) {
    attempts.clear();
    assertThat(site.get("a.csv", file -> {})).isEmpty();
    assertThat(site.get("b.csv", file -> {})).isEmpty();
    assertThat(attempts).hasSize(1);
    return site.offline().orElseThrow();
  }

  @Test
  void trustsWhatTheSystemNamesAndNothingElse() throws Exception {
    try (SecureServer server = new SecureServer(temp, HERE, "-1d")) {
      assertThat(refusal(site(server.address(), Map.of())))
          .contains("does not trust the certificate", "IT department")
          .doesNotContain("PKIX");
      assertThat(
              site(server.address(), Map.of("SSL_CERT_FILE", server.certificate().toString()))
                  .get("a.csv", file -> {})
                  .orElseThrow())
          .hasContent("a,b");
      assertThat(
              site(
                      server.address(),
                      Map.of("SSL_CERT_DIR", server.certificate().getParent().toString()))
                  .get("a.csv", file -> {}))
          .isPresent();
      assertThat(
              Cli.ok(
                      "start",
                      "Loving, TX",
                      "--source",
                      server.address(),
                      "--cache",
                      temp,
                      "-o",
                      temp.resolve("out.xlsx"))
                  .err())
          .contains("rests on the figures that ship", "IT department")
          .doesNotContain("Try again later");
    }
  }

  @Test
  void aTrustedCertificateMustStillBeForTheSite() throws Exception {
    try (SecureServer server = new SecureServer(temp, "dns:other.invalid", "-1d")) {
      assertThat(
              refusal(
                  site(server.address(), Map.of("SSL_CERT_FILE", server.certificate().toString()))))
          .contains("is not for 127.0.0.1");
    }
  }

  private static Proxy at(ServerSocket socket) {
    return new Proxy(
        Proxy.Type.HTTP, new InetSocketAddress(socket.getInetAddress(), socket.getLocalPort()));
  }

  private static Proxy dead() throws IOException {
    try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      return at(socket);
    }
  }

  /** A proxy that gives every request this status. */
  private static ServerSocket answering(String status) throws IOException {
    ServerSocket socket = new ServerSocket(0, 9, InetAddress.getLoopbackAddress());
    new Thread(
            () -> {
              while (!socket.isClosed()) {
                try (Socket client = socket.accept()) {
                  long lines =
                      new BufferedReader(new InputStreamReader(client.getInputStream(), UTF_8))
                          .lines()
                          .takeWhile(line -> !line.isEmpty())
                          .count();
                  client
                      .getOutputStream()
                      .write(
                          (lines == 0
                                  ? ""
                                  : "HTTP/1.1 "
                                      + status
                                      + "\r\nContent-Length: 4\r\nConnection: close\r\n\r\nc,d\n")
                              .getBytes(UTF_8));
                } catch (IOException | UncheckedIOException closed) {
                  return;
                }
              }
            })
        .start();
    return socket;
  }

  private static void name(Proxy... proxies) {
    ProxySelector.setDefault(
        new ProxySelector() {
          @Override
          public List<Proxy> select(URI address) {
            return List.of(proxies);
          }

          @Override
          public void connectFailed(URI address, SocketAddress proxy, IOException failure) {}
        });
  }

  @Test
  void triesEachProxyInTurn() throws IOException {
    try (ServerSocket asking = answering("407 Sign in");
        ServerSocket working = answering("200 OK");
        Mirror mirror = new Mirror()) {
      name(dead(), at(asking), at(working));
      assertThat(site(mirror.address(), Map.of()).get("a.csv", file -> {}).orElseThrow())
          .hasContent("c,d");
      name(dead(), Proxy.NO_PROXY);
      assertThat(site(mirror.address(), Map.of()).get(Mirror.AGES, file -> {})).isPresent();
    }
  }

  @Test
  void saysWhatEachProxyDid() throws IOException {
    try (ServerSocket asking = answering("407 Sign in");
        ServerSocket refusing = answering("403 Forbidden")) {
      name(dead(), at(asking), at(refusing));
      assertThat(
              refusal(site(URI.create("https://127.0.0.1:" + refusing.getLocalPort()), Map.of())))
          .contains(
              "does not answer",
              asking.getLocalPort() + " asks for a sign-in",
              "refuses the site, with status 403",
              "Ask your IT department");
    }
  }
}
