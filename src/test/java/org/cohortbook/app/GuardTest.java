package org.cohortbook.app;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.net.URI;
import java.net.URLEncoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.StringLength;
import org.cohortbook.CensusBureau;
import org.cohortbook.Cohortbook;
import org.cohortbook.cli.Main;
import org.cohortbook.support.Cli;
import org.cohortbook.support.Invented;
import org.cohortbook.support.Programs;
import org.cohortbook.support.Slow;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Sends the server, on the loopback address, what its own page never would. */
class GuardTest {
  private static final CensusBureau NOWHERE =
      CensusBureau.ONLINE.at(URI.create("http://127.0.0.1:1/"));

  @TempDir Path temp;
  private App app;
  private String token;
  private String host;

  @BeforeEach
  void start() throws IOException {
    app = new App(0, NOWHERE, 1000);
    token = app.address().getQuery().replace("token=", "");
    host = "Host: " + app.address().getAuthority();
  }

  @AfterEach
  void stop() throws IOException {
    app.close();
  }

  private static String send(URI server, String request, String body, String... headers)
      throws IOException {
    try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), server.getPort())) {
      String length =
          String.join("", headers).contains("chunked")
              ? ""
              : "Content-Length: " + body.length() + "\r\n";
      socket
          .getOutputStream()
          .write(
              (request
                      + " HTTP/1.1\r\n"
                      + String.join("\r\n", headers)
                      + "\r\n"
                      + length
                      + "Connection: close\r\n\r\n"
                      + body)
                  .getBytes(UTF_8));
      return new String(socket.getInputStream().readAllBytes(), UTF_8);
    }
  }

  private String send(String request, String body, String... headers) throws IOException {
    return send(app.address(), request.replace("TOKEN", token), body, headers);
  }

  @Test
  void everyRequestNeedsTheToken() throws IOException {
    assertThat(send("GET /?token=TOKEN", "", host)).startsWith("HTTP/1.1 200");
    for (String request :
        List.of(
            "GET /",
            "GET /?token=",
            "GET /?token=" + "0".repeat(32),
            "GET /x/main.js",
            "POST /x/api/quit?token=TOKEN",
            "POST /api/files")) {
      assertThat(send(request, "", host))
          .as(request)
          .startsWith("HTTP/1.1 403")
          .doesNotContain(token);
    }
    try (App other = new App(0, NOWHERE)) {
      assertThat(other.address().getQuery()).matches("token=\\p{XDigit}{32}").doesNotContain(token);
    }
  }

  @Test
  void refusesAnotherHostOrOrigin() throws IOException {
    int port = app.address().getPort();
    assertThat(
            send(
                "GET /?token=TOKEN",
                "",
                "Host: localhost:" + port,
                "Origin: http://localhost:" + port))
        .startsWith("HTTP/1.1 200");
    assertThat(send("GET /?token=TOKEN", "", "Host: elsewhere.invalid:" + port))
        .startsWith("HTTP/1.1 403");
    for (String origin :
        List.of("null", "http://elsewhere.invalid", "http://127.0.0.1:" + (port + 1))) {
      assertThat(send("POST /TOKEN/api/quit", "", host, "Origin: " + origin))
          .startsWith("HTTP/1.1 403");
    }
  }

  @Test
  void listensOnTheLoopbackAddressAlone() {
    assertThat(app.boundTo().isLoopbackAddress()).isTrue();
  }

  @Test
  void sendsAStrictPolicyAndFetchesNothing() throws IOException {
    for (String request : List.of("GET /?token=TOKEN", "GET /", "GET /TOKEN/none.js")) {
      assertThat(send(request, "", host))
          .contains(
              "Content-Security-Policy: default-src 'none'; script-src 'self'",
              "frame-ancestors 'none'",
              "nosniff")
          .doesNotContain("unsafe-", "https://");
    }
  }

  @Test
  void readsNoPathThatARequestNames() throws IOException {
    String secret =
        Files.writeString(temp.resolve("own.txt"), "kept to itself").toString().replace('\\', '/');
    for (String request :
        List.of(
            "GET /TOKEN/api/files/" + URLEncoder.encode(secret, UTF_8),
            "GET /TOKEN/..%2FApp.class",
            "GET /TOKEN/../../version.txt")) {
      assertThat(send(request, "", host))
          .as(request)
          .startsWith("HTTP/1.1 4")
          .doesNotContain("kept to itself");
    }
    assertThat(send("POST /TOKEN/api/jobs", "{'task':'run','files':['" + secret + "']}", host))
        .startsWith("HTTP/1.1 404");
    assertThat(send("POST /TOKEN/api/jobs", "{'task':'example','text':'../page/index'}", host))
        .startsWith("HTTP/1.1 404");
    for (String garbled : List.of("", "[", "{'files':3}", "{'task':'run'}")) {
      assertThat(send("POST /TOKEN/api/jobs", garbled, host)).startsWith("HTTP/1.1 400");
    }
  }

  @Property(seed = "19", tries = 200)
  void anUploadStaysInItsOwnFolderWhateverItsName(
      @ForAll @StringLength(max = 300) String start, @ForAll boolean climbs) throws IOException {
    Path file;
    try (Workspace workspace = new Workspace(10)) {
      file =
          workspace.find(
              workspace.store(
                  climbs ? "../../" + start + "/.." : start,
                  -1,
                  new ByteArrayInputStream(new byte[3])));
      assertThat(file.toRealPath().getParent().getFileName().toString()).matches("\\p{XDigit}{32}");
    }
    assertThat(file.getParent().getParent()).doesNotExist();
  }

  @Test
  void refusesAnUploadOverTheLimit() throws IOException {
    assertThat(send("POST /TOKEN/api/files?name=a.csv", "x".repeat(1000), host))
        .startsWith("HTTP/1.1 200");
    assertThat(send("POST /TOKEN/api/files?name=a.csv", "x".repeat(1001), host))
        .startsWith("HTTP/1.1 413")
        .contains("a.csv is larger than the limit");
    assertThat(
            send(
                "POST /TOKEN/api/files?name=a.csv",
                "3e9\r\n" + "x".repeat(1001) + "\r\n0\r\n\r\n",
                host,
                "Transfer-Encoding: chunked"))
        .startsWith("HTTP/1.1 413");
  }

  @Test
  void aCancelledJobStopsComputing() throws InterruptedException {
    Cohortbook model = Cohortbook.of(Invented.counties(temp).path()).load();
    CountDownLatch started = new CountDownLatch(1);
    Job job =
        new Job(
            progress -> {
              started.countDown();
              return Stream.generate(model::run)
                  .filter(forecast -> forecast.years().isEmpty())
                  .findFirst();
            });
    started.await();
    job.cancel();
    assertThat(job.awaitEnd(Duration.ofMinutes(1))).isTrue();
    assertThat(job.status().state()).isEqualTo("cancelled");
  }

  @Slow
  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  @DisabledOnOs(OS.WINDOWS)
  void theCommandPrintsItsAddressAndRemovesTheUploadsOnExit(boolean quits)
      throws IOException, InterruptedException {
    Process process =
        new ProcessBuilder(
                Programs.JAVA,
                "-XX:TieredStopAtLevel=1",
                "-Djava.io.tmpdir=" + temp,
                "-cp",
                System.getProperty("java.class.path"),
                Main.class.getName(),
                "app",
                "--no-browser",
                "--source",
                "http://127.0.0.1:1/")
            .start();
    try {
      URI address = URI.create(process.inputReader(UTF_8).readLine());
      String base = "POST /" + address.getQuery().replace("token=", "") + "/api/";
      assertThat(
              send(
                  address,
                  base + "files?name=mine.xlsx",
                  "mine",
                  "Host: " + address.getAuthority()))
          .startsWith("HTTP/1.1 200");
      assertThat(temp).isNotEmptyDirectory();
      if (quits) {
        send(address, base + "quit", "", "Host: " + address.getAuthority());
      } else {
        process.destroy();
      }
      assertThat(process.waitFor() == 0).isEqualTo(quits);
      assertThat(temp).isEmptyDirectory();
    } finally {
      process.destroyForcibly();
    }
  }

  @Test
  void saysWhenThePortIsTaken() {
    assertThat(
            Cli.refused(
                "app",
                "--no-browser",
                "--port",
                app.address().getPort(),
                "--source",
                "http://127.0.0.1:1/"))
        .contains("is in use");
  }
}
