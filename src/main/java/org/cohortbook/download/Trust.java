package org.cohortbook.download;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.ByteArrayInputStream;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.cert.Certificate;
import java.security.cert.CertificateException;
import java.security.cert.CertificateFactory;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLSocketFactory;
import javax.net.ssl.TrustManager;
import javax.net.ssl.TrustManagerFactory;
import javax.net.ssl.X509TrustManager;
import org.cohortbook.problem.InvalidInput;
import org.jspecify.annotations.Nullable;

/**
 * The certificates that Java trusts, together with those that the system does. An office that
 * inspects secure traffic puts its own among the system's. Every check of a server is still Java's.
 */
final class Trust {
  /** Java's names for the stores of Windows and macOS. */
  private static final List<String> STORES =
      List.of("Windows-ROOT", "KeychainStore", "KeychainStore-ROOT");

  /** Where Debian, Red Hat, SUSE and Alpine keep theirs. */
  private static final List<String> BUNDLES =
      List.of(
          "/etc/ssl/certs/ca-certificates.crt",
          "/etc/pki/tls/certs/ca-bundle.crt",
          "/etc/ssl/ca-bundle.pem",
          "/etc/ssl/cert.pem");

  private static final Pattern PEM =
      Pattern.compile("-----BEGIN CERTIFICATE-----[^-]+-----END CERTIFICATE-----");

  private Trust() {}

  /** The variables SSL_CERT_FILE and SSL_CERT_DIR may name further certificates. */
  static SSLSocketFactory sockets(Map<String, String> environment) {
    try {
      Set<Certificate> all = new LinkedHashSet<>();
      for (TrustManager manager : managers(null)) {
        if (manager instanceof X509TrustManager java) {
          all.addAll(List.of(java.getAcceptedIssuers()));
        }
      }
      STORES.forEach(type -> all.addAll(ofStore(type)));
      files(environment).forEach(file -> all.addAll(ofFile(file)));
      KeyStore store = KeyStore.getInstance(KeyStore.getDefaultType());
      store.load(null, null);
      for (Certificate certificate : all) {
        store.setCertificateEntry(Integer.toString(store.size()), certificate);
      }
      SSLContext context = SSLContext.getInstance("TLS");
      context.init(null, managers(store), null);
      return context.getSocketFactory();
    } catch (GeneralSecurityException | IOException failure) {
      throw InvalidInput.at("Java's certificates", "cannot be read: " + failure.getMessage())
          .causedBy(failure);
    }
  }

  /** Null stands for Java's own store. */
  private static TrustManager[] managers(@Nullable KeyStore store) throws GeneralSecurityException {
    TrustManagerFactory factory =
        TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
    factory.init(store);
    return factory.getTrustManagers();
  }

  private static List<Certificate> ofStore(String type) {
    List<Certificate> trusted = new ArrayList<>();
    try {
      KeyStore store = KeyStore.getInstance(type);
      store.load(null, null);
      for (String alias : Collections.list(store.aliases())) {
        if (store.isCertificateEntry(alias)) {
          trusted.add(store.getCertificate(alias));
        }
      }
      return trusted;
    } catch (GeneralSecurityException | IOException notOnThisSystem) {
      return trusted;
    }
  }

  private static Stream<File> files(Map<String, String> environment) {
    Stream<File> folders =
        Stream.of(environment.getOrDefault("SSL_CERT_DIR", "").split(File.pathSeparator, -1))
            .filter(name -> !name.isBlank())
            .map(File::new);
    return Stream.concat(
            Stream.concat(BUNDLES.stream(), Stream.ofNullable(environment.get("SSL_CERT_FILE")))
                .map(File::new),
            folders.flatMap(
                folder -> Stream.ofNullable(folder.listFiles()).flatMap(Arrays::stream)))
        .filter(File::isFile);
  }

  /**
   * A file has one binary certificate, or any number as text. One that cannot be read is left out.
   */
  private static List<Certificate> ofFile(File file) {
    try {
      String bytes = Files.readString(file.toPath(), ISO_8859_1);
      return (bytes.contains("-----BEGIN")
              ? PEM.matcher(bytes).results().map(MatchResult::group)
              : Stream.of(bytes))
          .flatMap(one -> parse(one).stream())
          .toList();
    } catch (IOException unreadable) {
      return List.of();
    }
  }

  private static Optional<Certificate> parse(String bytes) {
    try {
      return Optional.of(
          CertificateFactory.getInstance("X.509")
              .generateCertificate(new ByteArrayInputStream(bytes.getBytes(ISO_8859_1))));
    } catch (CertificateException unreadable) {
      return Optional.empty();
    }
  }
}
