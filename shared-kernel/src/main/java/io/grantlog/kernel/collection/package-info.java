/**
 * Immutable collections for the parts of the state that grow to millions. They are wide and flat,
 * because at that size each pointer that a check or the fold follows is a cache miss.
 */
@NullMarked
package io.grantlog.kernel.collection;

import org.jspecify.annotations.NullMarked;
