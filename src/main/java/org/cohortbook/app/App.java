package org.cohortbook.app;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.gson.Gson;
import com.google.gson.GsonBuilder;
import com.google.gson.JsonNull;
import com.google.gson.JsonParseException;
import com.google.gson.JsonPrimitive;
import com.google.gson.JsonSerializer;
import io.javalin.Javalin;
import io.javalin.compression.CompressionStrategy;
import io.javalin.config.RoutesConfig;
import io.javalin.http.BadRequestResponse;
import io.javalin.http.Context;
import io.javalin.http.HttpResponseException;
import io.javalin.http.HttpStatus;
import io.javalin.http.NotFoundResponse;
import io.javalin.util.JavalinException;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.URI;
import java.net.URLEncoder;
import java.nio.channels.ServerSocketChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.regex.Pattern;
import org.cohortbook.CensusBureau;
import org.cohortbook.Cohortbook;
import org.cohortbook.CohortbookException;
import org.cohortbook.problem.Limits;
import org.eclipse.jetty.server.ServerConnector;
import org.jspecify.annotations.Nullable;

/**
 * The server behind the page. It listens on the loopback address alone, and keeps nothing once it
 * is closed.
 */
public final class App implements AutoCloseable {
  private static final String LOOPBACK = "127.0.0.1";
  private static final String CHARTS =
      "/META-INF/resources/webjars/echarts/5.3.1/dist/echarts.min.js";
  private static final Map<String, String> TYPES =
      Map.of(
          "js",
          "text/javascript; charset=utf-8",
          "css",
          "text/css; charset=utf-8",
          "svg",
          "image/svg+xml",
          "xlsx",
          "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
          "docx",
          "application/vnd.openxmlformats-officedocument.wordprocessingml.document",
          "zip",
          "application/zip");

  private static final JsonSerializer<Double> NUMBERS =
      (value, type, context) ->
          Double.isFinite(value) ? new JsonPrimitive(value) : JsonNull.INSTANCE;

  private final Guard guard = new Guard();
  private final Workspace workspace;
  private final Tasks tasks;
  private final Gson json;
  private final Javalin server;
  private final Map<String, Job> jobs = new ConcurrentHashMap<>();
  private final CountDownLatch quitting = new CountDownLatch(1);

  /** Starts it. Port 0 is any free one. */
  public App(int port, CensusBureau bureau) throws IOException {
    this(port, bureau, Limits.FILE_BYTES);
  }

  App(int port, CensusBureau bureau, long largestUpload) throws IOException {
    workspace = new Workspace(largestUpload);
    tasks = new Tasks(workspace, bureau);
    // Sends NaN, which JSON lacks, as null, and takes the temporary folders out of every text.
    json =
        new GsonBuilder()
            .registerTypeAdapter(Double.class, NUMBERS)
            .registerTypeAdapter(double.class, NUMBERS)
            .registerTypeAdapter(
                String.class,
                (JsonSerializer<String>)
                    (text, type, context) -> new JsonPrimitive(workspace.withoutFolders(text)))
            .serializeNulls()
            .create();
    server =
        Javalin.create(
            config -> {
              config.startup.showJavalinBanner = false;
              config.startup.showOldJavalinVersionWarning = false;
              config.http.compressionStrategy = CompressionStrategy.NONE;
              route(config.routes);
            });
    try {
      server.start(LOOPBACK, port);
    } catch (JavalinException failure) {
      workspace.close();
      throw new IOException("port " + port + " is in use, or not allowed", failure);
    }
  }

  /** The address to open, with the token that every request needs. */
  public URI address() {
    return URI.create("http://" + LOOPBACK + ":" + server.port() + "/?token=" + guard.token());
  }

  /** The address of the socket that it listens on. */
  InetAddress boundTo() {
    return ((ServerSocketChannel)
            ((ServerConnector) server.jettyServer().server().getConnectors()[0]).getTransport())
        .socket()
        .getInetAddress();
  }

  /**
   * Every route but the page itself starts with the token, so the page's relative addresses include
   * it.
   */
  private void route(RoutesConfig routes) {
    routes.before(request -> guard.check(request, request.req().getLocalPort()));
    routes.get(
        "/",
        request ->
            request
                .contentType("text/html; charset=utf-8")
                .result(
                    new String(resource("page/index.html"), UTF_8)
                        .replace("{token}", guard.token())
                        .replace("{version}", Cohortbook.version())));
    routes.get("/{token}/{name}", this::asset);
    routes.post(
        "/{token}/api/files",
        request ->
            answer(
                request,
                Map.of(
                    "id",
                    workspace.store(
                        query(request, "name"),
                        request.req().getContentLengthLong(),
                        request.req().getInputStream()))));
    routes.get(
        "/{token}/api/files/{id}",
        request -> send(request, workspace.find(request.pathParam("id"))));
    routes.get(
        "/{token}/api/places",
        request -> answer(request, CensusBureau.suggestions(query(request, "typed"))));
    routes.post("/{token}/api/jobs", this::begin);
    routes.get("/{token}/api/jobs/{id}", request -> answer(request, job(request).status()));
    routes.delete("/{token}/api/jobs/{id}", request -> job(request).cancel());
    routes.get(
        "/{token}/api/forecasts/{id}/view",
        request ->
            answer(
                request,
                outcome(request).view(query(request, "scenario"), query(request, "area"))));
    routes.get(
        "/{token}/api/forecasts/{id}/scenarios",
        request -> answer(request, outcome(request).scenarios(query(request, "area"))));
    routes.get(
        "/{token}/api/forecasts/{id}/region",
        request -> answer(request, outcome(request).region(query(request, "scenario"))));
    routes.post(
        "/{token}/api/forecasts/{id}/what-if",
        request ->
            answer(
                request,
                outcome(request).tryOut(body(request, Entries.class), query(request, "area"))));
    routes.get(
        "/{token}/api/forecasts/{id}/report",
        request ->
            answer(
                request,
                tasks.download(
                    "Report", outcome(request).report(query(request, "scenario"), workspace))));
    routes.get(
        "/{token}/api/forecasts/{id}/rows",
        request ->
            answer(
                request,
                outcome(request)
                    .rows(
                        query(request, "scenario"),
                        query(request, "area"),
                        query(request, "sheet"),
                        numbers(request, "from").stream().findFirst().orElse(0))));
    routes.get(
        "/{token}/api/forecasts/{id}/why",
        request ->
            answer(
                request,
                outcome(request)
                    .why(
                        query(request, "scenario"),
                        query(request, "area"),
                        query(request, "cell"),
                        numbers(request, "path"))));
    routes.get(
        "/{token}/api/forecasts/{id}/csv",
        request -> send(request, outcome(request).tables(workspace)));
    routes.post(
        "/{token}/api/quit",
        request -> {
          request.status(HttpStatus.NO_CONTENT).res().flushBuffer();
          quitting.countDown();
        });
    routes.exception(
        HttpResponseException.class,
        (refusal, request) -> refuse(request, refusal.getStatus(), refusal.getMessage()));
    routes.exception(
        CohortbookException.class,
        (invalid, request) ->
            refuse(
                request,
                HttpStatus.UNPROCESSABLE_CONTENT.getCode(),
                String.join("\n", invalid.summary())));
    routes.exception(
        JsonParseException.class,
        (garbled, request) ->
            refuse(request, HttpStatus.BAD_REQUEST.getCode(), "The request is no order."));
  }

  private static String query(Context request, String name) {
    return Objects.toString(request.queryParam(name), "");
  }

  private static List<Integer> numbers(Context request, String name) {
    return Pattern.compile("\\d{1,9}")
        .matcher(query(request, name))
        .results()
        .map(digits -> Integer.parseInt(digits.group()))
        .toList();
  }

  private void answer(Context request, Object value) {
    request
        .contentType("application/json; charset=utf-8")
        .result(json.toJson(value).getBytes(UTF_8));
  }

  private void refuse(Context request, int status, @Nullable String message) {
    request
        .status(status)
        .contentType("text/plain; charset=utf-8")
        .result(workspace.withoutFolders(String.valueOf(message)).getBytes(UTF_8));
  }

  private static byte[] resource(String name) throws IOException {
    try (InputStream in = App.class.getResourceAsStream(name)) {
      if (in == null) {
        throw new NotFoundResponse("There is no such file.");
      }
      return in.readAllBytes();
    }
  }

  private static String type(String name) {
    return TYPES.getOrDefault(name.replaceFirst(".*\\.", ""), "application/octet-stream");
  }

  private void asset(Context request) throws IOException {
    String name = request.pathParam("name");
    if (!name.matches("[a-z]+\\.(js|css|svg)")) {
      throw new NotFoundResponse("There is no such file.");
    }
    request
        .contentType(type(name))
        .result(resource(name.equals("echarts.js") ? CHARTS : "page/" + name));
  }

  private static void send(Context request, Path file) throws IOException {
    String name = String.valueOf(file.getFileName());
    request
        .contentType(type(name))
        .header(
            "Content-Disposition",
            "attachment; filename*=UTF-8''" + URLEncoder.encode(name, UTF_8).replace("+", "%20"))
        .result(Files.newInputStream(file));
  }

  private <T> T body(Context request, Class<T> type) {
    return Optional.ofNullable(json.fromJson(request.body(), type))
        .orElseThrow(() -> new BadRequestResponse("The request is no order."));
  }

  private void begin(Context request) {
    Tasks.Order order = body(request, Tasks.Order.class);
    String id = Guard.randomName();
    jobs.put(id, new Job(tasks.work(order)));
    answer(request, Map.of("id", id));
  }

  private Job job(Context request) {
    return Optional.ofNullable(jobs.get(request.pathParam("id")))
        .orElseThrow(() -> new NotFoundResponse("There is no such job."));
  }

  private Outcome outcome(Context request) {
    return tasks.outcome(request.pathParam("id"));
  }

  /** Returns when the user has asked the page to quit. */
  public void awaitQuit() throws InterruptedException {
    quitting.await();
  }

  /** Stops all work, and removes the uploads and the results. */
  @Override
  public synchronized void close() throws IOException {
    server.stop();
    jobs.values().forEach(Job::cancel);
    try {
      for (Job job : jobs.values()) {
        job.awaitEnd(Duration.ofSeconds(5));
      }
    } catch (InterruptedException hurried) {
      Thread.currentThread().interrupt();
    }
    workspace.close();
  }
}
