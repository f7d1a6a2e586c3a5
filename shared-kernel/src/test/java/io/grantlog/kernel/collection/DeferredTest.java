package io.grantlog.kernel.collection;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class DeferredTest {
  private final AtomicInteger applied = new AtomicInteger();
  private final Deferred<Long, Integer> zero = Deferred.of(0L, this::folded);

  /** The result depends on the order of the edits. */
  private Long folded(Long before, List<Integer> edits) {
    applied.addAndGet(edits.size());
    return edits.stream().mapToLong(edit -> edit).reduce(before, (sum, edit) -> 31 * sum + edit);
  }

  @Test
  void everyVersionHasItsOwnEditsInOrderWhicheverIsReadFirst() {
    SplittableRandom random = new SplittableRandom(3);
    List<Deferred<Long, Integer>> versions = new ArrayList<>(List.of(zero));
    List<Long> expected = new ArrayList<>(List.of(0L));
    for (int edit = 1; edit < 5_000; edit++) {
      int parent = random.nextInt(100) > 0 ? edit - 1 : random.nextInt(edit);
      versions.add(versions.get(parent).then(edit));
      expected.add(31 * expected.get(parent) + edit);
      if (random.nextInt(200) == 0) {
        int any = random.nextInt(edit);
        assertThat(versions.get(any).get()).isEqualTo(expected.get(any));
      }
    }

    assertThat(versions.stream().map(Deferred::get)).isEqualTo(expected);
  }

  @Test
  void readersOnManyThreadsAgree() {
    List<Deferred<Long, Integer>> versions = new ArrayList<>(List.of(zero));
    List<Long> expected = new ArrayList<>(List.of(0L));
    for (int edit = 1; edit < 30_000; edit++) {
      versions.add(versions.get(edit - 1).then(edit));
      expected.add(31 * expected.get(edit - 1) + edit);
    }

    assertThat(
            new SplittableRandom(4)
                .ints(20_000, 0, versions.size())
                .parallel()
                .filter(any -> !versions.get(any).get().equals(expected.get(any))))
        .isEmpty();
  }

  @Test
  void editsThatNobodyReadsDoNotPileUp() {
    Deferred<Long, Integer> last = after(100_000);
    assertThat(ForkJoinPool.commonPool().awaitQuiescence(1, TimeUnit.MINUTES)).isTrue();
    int unasked = applied.get();

    assertThat(last.get())
        .isEqualTo(LongStream.range(0, 100_000).reduce(0, (sum, edit) -> 31 * sum + edit));
    assertThat(applied.get() - unasked).isLessThan(5_000);
  }

  @Test
  void dryRunsDoNotRepeatTheEditsThatTheyShare() {
    Deferred<Long, Integer> shared = after(4_000);
    for (int run = 0; run < 100; run++) {
      shared.then(1).then(2).then(3).get();
    }

    assertThat(applied).hasValueLessThan(6_000);
  }

  private Deferred<Long, Integer> after(int edits) {
    Deferred<Long, Integer> version = zero;
    for (int edit = 0; edit < edits; edit++) {
      version = version.then(edit);
    }
    return version;
  }
}
