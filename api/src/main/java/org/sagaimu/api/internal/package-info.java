/** What the packages of this module share: the product's own resources, and results as JSON. */
package org.sagaimu.api.internal;
