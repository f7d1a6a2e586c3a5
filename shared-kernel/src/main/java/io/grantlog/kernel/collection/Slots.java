package io.grantlog.kernel.collection;

import java.util.Arrays;

/** Copies of an array with one slot changed. */
final class Slots {
  private Slots() {}

  static <T> T[] replacing(T[] slots, int at, T value) {
    T[] copy = slots.clone();
    copy[at] = value;
    return copy;
  }

  static <T> T[] inserting(T[] slots, int at, T value) {
    T[] copy = Arrays.copyOf(slots, slots.length + 1);
    System.arraycopy(slots, at, copy, at + 1, slots.length - at);
    copy[at] = value;
    return copy;
  }

  static <T> T[] removing(T[] slots, int at) {
    T[] copy = Arrays.copyOf(slots, slots.length - 1);
    System.arraycopy(slots, at + 1, copy, at, copy.length - at);
    return copy;
  }
}
