// The rules and the shell parser. They are a bundle of their own so that pre-tool loads them only when it must.
export { refuseAction } from '../guard/action';
