export { MorphPipe } from './input/pipe';
export { MorphModule } from './module';
export type {
  CompareOptions,
  Difference,
  MorphInterceptorOptions,
  MorphModuleOptions,
  MorphPipeOptions,
  SerializeOptions,
} from './options';
export { MorphInterceptor } from './output/interceptor';
export { Serialize } from './output/serialize';
