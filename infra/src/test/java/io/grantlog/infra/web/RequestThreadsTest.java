package io.grantlog.infra.web;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RequestThreadsTest {
  private final RequestThreads threads = RequestThreads.start(2);
  private final CompletableFuture<Void> released = new CompletableFuture<>();

  @AfterEach
  void stop() {
    released.complete(null);
    threads.close();
  }

  @Test
  void everyRequestOfManySendersRunsOnce() {
    AtomicIntegerArray runs = new AtomicIntegerArray(40_000);
    IntStream.range(0, runs.length())
        .parallel()
        .forEach(
            request ->
                threads.execute(
                    () -> {
                      if (request % 7 == 0) {
                        threads.mayWait();
                      }
                      runs.incrementAndGet(request);
                    }));

    await()
        .atMost(Duration.ofSeconds(60))
        .until(() -> IntStream.range(0, runs.length()).allMatch(request -> runs.get(request) == 1));
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void requestsThatWaitHoldUpNoOther(boolean announced) throws InterruptedException {
    CountDownLatch started = new CountDownLatch(50);
    for (int request = 0; request < 50; request++) {
      threads.execute(
          () -> {
            if (announced) {
              threads.mayWait();
            }
            started.countDown();
            released.join();
          });
    }

    assertThat(started.await(60, TimeUnit.SECONDS)).isTrue();
    assertThat(CompletableFuture.supplyAsync(() -> "quick", threads))
        .succeedsWithin(Duration.ofSeconds(60))
        .isEqualTo("quick");
  }

  @Test
  void aRequestThatThrowsHoldsUpNoOther() {
    for (int request = 0; request < 5; request++) {
      threads.execute(
          () -> {
            Thread.currentThread().setUncaughtExceptionHandler((thread, expected) -> {});
            throw new IllegalStateException("a bug");
          });
    }

    assertThat(CompletableFuture.supplyAsync(() -> "next", threads))
        .succeedsWithin(Duration.ofSeconds(60))
        .isEqualTo("next");
  }
}
