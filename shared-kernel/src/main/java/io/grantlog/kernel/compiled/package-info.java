/**
 * The rights that most checks need, packed so that a check reads a few runs of memory and follows
 * almost no pointer.
 */
@NullMarked
package io.grantlog.kernel.compiled;

import org.jspecify.annotations.NullMarked;
