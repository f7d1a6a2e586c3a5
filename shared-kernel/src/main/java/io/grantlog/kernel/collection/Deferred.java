package io.grantlog.kernel.collection;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.ForkJoinPool;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/**
 * An immutable value whose edits are put off until it is read, or until there are many.
 *
 * <p>A replay makes millions of edits to indexes that nobody reads meanwhile. One at a time, each
 * would fetch and copy its own path through the index; together they share that work. Thread-safe:
 * two readers may both apply the edits, and get equal values.
 */
public final class Deferred<T, E> {
  /**
   * So many are applied unasked, on another core. A reader waits for no more: a few milliseconds.
   */
  private static final int BATCH = 4_096;

  private final BiFunction<T, List<E>, T> apply;
  private final @Nullable E edit;
  private final int edits;

  /** Invariant: it is dropped only once the value is there. */
  private volatile @Nullable Deferred<T, E> before;

  private @Nullable T value;

  private Deferred(
      BiFunction<T, List<E>, T> apply,
      @Nullable Deferred<T, E> before,
      @Nullable E edit,
      int edits) {
    this.apply = apply;
    this.edit = edit;
    this.edits = edits;
    this.before = before;
  }

  /** The function gets the edits in their order. It must not fail, and must change nothing. */
  public static <T, E> Deferred<T, E> of(T value, BiFunction<T, List<E>, T> apply) {
    Deferred<T, E> first = new Deferred<>(apply, null, null, 0);
    first.settle(value);
    return first;
  }

  public Deferred<T, E> then(E next) {
    Deferred<T, E> after =
        new Deferred<>(apply, this, next, before == null ? 1 : edits % BATCH + 1);
    if (after.edits == BATCH) {
      ForkJoinPool.commonPool().execute(() -> after.applyAllBut(0));
    }
    return after;
  }

  /**
   * The reader may be a dry run, whose own last edits are thrown away. So the work is kept on the
   * way too, where the next such reader will find it.
   */
  public T get() {
    for (int left = edits / 16; before != null; left /= 16) {
      applyAllBut(left);
    }
    return requireNonNull(value);
  }

  private void applyAllBut(int left) {
    List<E> due = new ArrayList<>();
    Deferred<T, E> last = this;
    Deferred<T, E> at = this;
    int skipped = 0;
    for (Deferred<T, E> earlier = before; earlier != null; earlier = at.before) {
      if (skipped++ < left) {
        last = earlier;
      } else {
        due.add(requireNonNull(at.edit));
      }
      at = earlier;
    }
    if (!due.isEmpty()) {
      Collections.reverse(due);
      last.settle(apply.apply(requireNonNull(at.value), due));
    }
  }

  private void settle(T result) {
    value = result;
    before = null;
  }
}
