package org.cohortbook.download;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.net.InetSocketAddress;
import java.net.Proxy;
import java.net.URI;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** These only choose a proxy, and connect to nothing. */
class ProxiesTest {
  private static final URI ELSEWHERE = URI.create("https://files.invalid/data/");

  @Test
  void followsTheEnvironment() {
    assertThat(
            Proxies.of(ELSEWHERE, Map.of("HTTPS_PROXY", "http://name:word@127.0.0.1:3128/"))
                .get(0)
                .address())
        .isEqualTo(InetSocketAddress.createUnresolved("127.0.0.1", 3128));
    assertThat(Proxies.of(ELSEWHERE, Map.of("all_proxy", "socks5://127.0.0.1")).get(0).type())
        .isEqualTo(Proxy.Type.SOCKS);
    assertThat(
            Proxies.of(
                ELSEWHERE, Map.of("https_proxy", "127.0.0.1:3128", "NO_PROXY", "other, .invalid")))
        .containsExactly(Proxy.NO_PROXY);
    assertThat(
            Proxies.of(URI.create("http://127.0.0.1:1/"), Map.of("http_proxy", "127.0.0.1:3128")))
        .containsExactly(Proxy.NO_PROXY);
    assertThatThrownBy(() -> Proxies.of(ELSEWHERE, Map.of("https_proxy", "a:b:c")))
        .hasMessageContaining("https_proxy: this is no proxy");
  }
}
