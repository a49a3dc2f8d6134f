// Loaded before a peer that would follow links to other hosts: a benchmark must not time those.
require('node:net').Socket.prototype.connect = () => {
  throw new Error('The benchmark has no network.');
};
