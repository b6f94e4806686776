/**
 * Bytes to cells: the files of a folder or zip, text encodings, separators and numbers. Every reader goes through
 * here, so a way of saving files is understood in one place. Nothing here knows what a column means.
 */
package org.sagaimu.readers.internal.table;
