package org.cohortbook.support;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.util.ArrayDeque;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;

/** A server on the loopback address that stands for the Census Bureau's, with invented files. */
public final class Mirror implements AutoCloseable {
  public static final String AGES = "2020-2025/counties/asrh/cc-est2025-alldata-50.csv";
  public static final String EARLIER_AGES =
      "2010-2020/intercensal/county/asrh/cc-est2020int-alldata-50.csv";

  /** An answer other than the file. */
  public interface Fault {
    void answer(HttpExchange exchange, byte[] file) throws IOException;
  }

  private final HttpServer server;
  private final ExecutorService threads = Executors.newCachedThreadPool();
  private final Map<String, String> files = new ConcurrentHashMap<>();
  private final Map<String, Queue<Fault>> faults = new ConcurrentHashMap<>();
  private final List<String> requests = new CopyOnWriteArrayList<>();

  public Mirror() throws IOException {
    files.put(AGES, InventedFiles.ages(7, code -> 1100 + 10 * code));
    files.put(EARLIER_AGES, InventedFiles.ages(12, code -> 990 + 10 * code));
    files.put(
        "2020-2025/counties/totals/co-est2025-alldata.csv",
        InventedFiles.components(2020, 2025, 62_000));
    files.put(
        "2010-2020/counties/totals/co-est2020-alldata.csv",
        InventedFiles.components(2010, 2020, 58_000));
    files.put(
        "2000-2010/intercensal/county/co-est00int-tot.csv", InventedFiles.earlyTotals(55_000));
    server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    server.setExecutor(threads);
    server.createContext("/", this::answer);
    server.start();
  }

  private void answer(HttpExchange exchange) throws IOException {
    try (exchange) {
      String path = exchange.getRequestURI().getPath().replaceFirst("^/datasets/", "");
      requests.add(path);
      byte[] file = files.getOrDefault(path, "").getBytes(UTF_8);
      Fault fault = faults.getOrDefault(path, new ArrayDeque<>()).poll();
      if (fault != null) {
        fault.answer(exchange, file);
      } else {
        send(exchange, file.length == 0 ? 404 : 200, file);
      }
    }
  }

  public static void send(HttpExchange exchange, int status, byte[] body) throws IOException {
    exchange.sendResponseHeaders(status, body.length == 0 ? -1 : body.length);
    exchange.getResponseBody().write(body);
  }

  public URI address() {
    return URI.create("http://127.0.0.1:" + server.getAddress().getPort() + "/datasets/");
  }

  public Map<String, String> files() {
    return files;
  }

  public List<String> requests() {
    return requests;
  }

  /** Answers the next so many requests for the file in another way. */
  public void fail(String path, int times, Fault fault) {
    faults.put(path, new ConcurrentLinkedQueue<>(Collections.nCopies(times, fault)));
  }

  @Override
  public void close() {
    server.stop(0);
    threads.shutdownNow();
  }
}
