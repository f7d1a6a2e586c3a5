package io.grantlog.kernel.realm;

import io.grantlog.kernel.collection.Deferred;
import io.grantlog.kernel.collection.HashTrie;
import io.grantlog.kernel.collection.OrderedSet;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * An immutable map from a key to a sorted set. Its edits are {@link Deferred} twice: they are
 * sorted by key when any set is read, and those of one key by value when that set is.
 */
public final class Index<K extends Comparable<K>, V extends Comparable<V>> {
  /** A key with its values, of which there is at least one. */
  public record Entry<K, V extends Comparable<V>>(K key, OrderedSet<V> values) {}

  private record Growing<K, V extends Comparable<V>>(K key, Deferred<OrderedSet<V>, V> values) {}

  private record Edit<K, V>(List<K> keys, V value, boolean present) {}

  private final Deferred<HashTrie<K, Growing<K, V>>, Edit<K, V>> sets;

  private Index(Deferred<HashTrie<K, Growing<K, V>>, Edit<K, V>> sets) {
    this.sets = sets;
  }

  public static <K extends Comparable<K>, V extends Comparable<V>> Index<K, V> empty() {
    return of(List.<Entry<K, V>>of());
  }

  public static <K extends Comparable<K>, V extends Comparable<V>> Index<K, V> of(
      List<Entry<K, V>> entries) {
    HashTrie<K, Growing<K, V>> all = HashTrie.keyedBy(Growing::key);
    for (Entry<K, V> entry : entries) {
      all = all.plus(new Growing<>(entry.key(), entry.values().growing()));
    }
    return new Index<>(Deferred.<HashTrie<K, Growing<K, V>>, Edit<K, V>>of(all, Index::edited));
  }

  public OrderedSet<V> get(K key) {
    Growing<K, V> set = sets.get().get(key);
    return set == null ? OrderedSet.<V>empty() : set.values().get();
  }

  /** In their order. */
  public Stream<K> keys() {
    return sets.get().values().map(Growing::key).sorted();
  }

  public List<Entry<K, V>> entries() {
    return keys().map(key -> new Entry<>(key, get(key))).toList();
  }

  Index<K, V> with(K key, V value, boolean present) {
    return new Index<>(sets.then(new Edit<>(List.of(key), value, present)));
  }

  Index<K, V> withUnderEach(List<K> keys, V value) {
    return new Index<>(sets.then(new Edit<>(keys, value, true)));
  }

  private static <K extends Comparable<K>, V extends Comparable<V>>
      HashTrie<K, Growing<K, V>> edited(HashTrie<K, Growing<K, V>> before, List<Edit<K, V>> edits) {
    Map<K, List<Edit<K, V>>> byKey = new HashMap<>();
    for (Edit<K, V> edit : edits) {
      for (K key : edit.keys()) {
        byKey.computeIfAbsent(key, first -> new ArrayList<>()).add(edit);
      }
    }
    HashTrie<K, Growing<K, V>> after = before;
    for (Map.Entry<K, List<Edit<K, V>>> ofOneKey : byKey.entrySet()) {
      K key = ofOneKey.getKey();
      Growing<K, V> old = after.get(key);
      Deferred<OrderedSet<V>, V> values = old == null ? null : old.values();
      for (Edit<K, V> edit : ofOneKey.getValue()) {
        values = edited(values, edit);
      }
      after = values == null ? after.minus(key) : after.plus(new Growing<>(key, values));
    }
    return after;
  }

  /** Null stands for no values. Only a removal has to sort them, to see whether any is left. */
  private static <V extends Comparable<V>> @Nullable Deferred<OrderedSet<V>, V> edited(
      @Nullable Deferred<OrderedSet<V>, V> values, Edit<?, V> edit) {
    if (values == null) {
      return edit.present() ? OrderedSet.<V>empty().plus(edit.value()).growing() : null;
    }
    if (edit.present()) {
      return values.then(edit.value());
    }
    OrderedSet<V> rest = values.get().minus(edit.value());
    return rest.isEmpty() ? null : rest.growing();
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Index<?, ?> index && entries().equals(index.entries());
  }

  @Override
  public int hashCode() {
    return entries().hashCode();
  }
}
